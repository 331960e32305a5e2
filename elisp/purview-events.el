;;; purview-events.el --- Sending events  -*- lexical-binding: t; -*-

;; SPDX-License-Identifier: MIT

;;; Commentary:

;; Decides what a buffer sends to the daemon next, and handles the replies.
;;
;; A word event is about the place where the user is typing, and can lead to
;; automatic corrections.  A region event is about visible text that has not
;; been checked, and leads only to marks.  Word events go first.
;;
;; A buffer has at most one request in flight.  Whatever happens meanwhile is
;; merged into the next.

;;; Code:

(require 'cl-lib)
(require 'seq)
(require 'subr-x)
(require 'purview-autocorrect)
(require 'purview-buffer)
(require 'purview-connection)
(require 'purview-echo)
(require 'purview-languages)
(require 'purview-marks)
(require 'purview-markup)
(require 'purview-options)

;;;; Choosing the next request

(defun purview--queue-word-event (session reason)
  "Queue a word event for SESSION, because of REASON.
If the last unsent event is about the same typing, extend that instead."
  (let* ((at (purview--session-at session))
         (from (or (purview--session-from session) at))
         (last (car (last (purview--session-due session)))))
    (if (and last (memq (purview--word-event-reason last) '(ended pause)))
        (setf (purview--word-event-reason last) reason
              (purview--word-event-at last) at
              (purview--word-event-from last)
              (min from (purview--word-event-from last)))
      (cl-callf nconc (purview--session-due session)
        (list (purview--word-event reason from at))))
    (setf (purview--session-from session) nil)
    (purview--schedule session 0 #'purview--send-next)))

(defun purview--leave-word (session)
  "Ask for a verdict on the word that was being typed in SESSION, as it is."
  (when (purview--session-at session)
    (purview--queue-word-event session 'moved)
    (setf (purview--session-at session) nil)))

(defun purview--next-request (session)
  "Return a function that will send the next request of SESSION, or nil."
  (let ((due (car (purview--session-due session)))
        (unchecked (purview--session-unchecked session))
        (unverified (purview--session-unverified session))
        range)
    (cond (due
           (or (purview--preparse-sender session (purview--word-start due))
               (lambda ()
                 (purview--send-word session
                                     (pop (purview--session-due session))))))
          ((setq range (purview--next-range unchecked))
           (purview--range-sender session #'purview--send-region range))
          ;; The rest can wait for a pause.
          ((purview--typing-p session) nil)
          ((setq range (purview--next-range unverified))
           (purview--range-sender session #'purview--send-layout range))
          ((purview--consistency-due-p session)
           (lambda () (purview--send-consistency session)))
          ((purview--settings-poll-due-p session)
           (lambda ()
             (setf (purview--session-last-reply session) (float-time))
             (purview--request session '(:type keystroke) #'ignore))))))

(defun purview--range-sender (session send range)
  "Return a function that will call SEND with SESSION and the bounds of RANGE.
If the daemon must first parse earlier markup, to find a restart point near
RANGE, the function sends that text instead."
  (or (purview--preparse-sender session (car range))
      (lambda () (funcall send session (car range) (cdr range)))))

(defun purview--preparse-sender (session place)
  "Return a function that has SESSION pre-parse a piece of text before PLACE.
Return nil if none is needed."
  (when-let* ((from (purview--preparse-start session place)))
    (lambda ()
      (let ((to (purview--preparse-end from)))
        (purview--request session
                          `(:type layout :from ,(1- to) :to ,(1- to)
                                  ,@(purview--stretch-fields from to))
                          (lambda (reply)
                            (purview--note-preparse session from to reply)))))))

(defun purview--send-next (session)
  "Send the next request of SESSION, if it has one that may be sent now."
  (when-let* (((not (purview--session-in-flight session)))
              ((not (purview--session-pending session)))
              (send (purview--next-request session)))
    (if (purview--can-send-p)
        (funcall send)
      (cl-pushnew (current-buffer) purview--waiting-buffers))))

(defun purview--send-waiting ()
  "Let each of `purview--waiting-buffers' try again to send."
  (let ((buffers (nreverse purview--waiting-buffers)))
    (setq purview--waiting-buffers nil)
    (dolist (buffer buffers)
      (when-let* (((buffer-live-p buffer))
                  (session (buffer-local-value 'purview--session buffer)))
        (purview--in-session session (purview--send-next session))))))

(add-hook 'purview--can-send-hook #'purview--send-waiting)

;;;; Sending a request, and handling its reply

(defun purview--request (session fields callback)
  "Send a request with FIELDS and the unsent edits of SESSION.
Call CALLBACK with the reply, or with nil if the connection is lost.  Then
make any corrections that it has queued, and send the next request."
  (let ((edits (vconcat (reverse (purview--session-edits session)))))
    (setf (purview--session-edits session) nil
          (purview--session-in-flight session) t
          (purview--session-unchanged-to session) most-positive-fixnum)
    (purview--send
     (purview--without-nils
      `( :buffer ,(purview--session-id session) :brief t
         :settings ,(purview--settings) :directory ,(purview--directory)
         :secret ,(and (purview--encrypted-p) t)
         :words ,(vconcat purview--local-words purview--temporary-words)
         :edits ,edits ,@fields))
     (lambda (reply)
       (purview--in-session session
         (setf (purview--session-in-flight session) nil)
         (purview--note-revision session reply)
         (purview--note-restart-points session reply)
         (funcall callback reply)
         (purview--make-corrections session)
         (purview--show-context)
         (purview--refresh-echo-line)
         (purview--schedule session 0 #'purview--continue-sending))))))

(defun purview--continue-sending (session)
  "Send the next request of SESSION, or else run `purview--all-sent-hook'."
  (purview--send-next session)
  (unless (purview--session-in-flight session)
    (purview--count-marks)
    (run-hooks 'purview--all-sent-hook)))

(defun purview--word-start (event)
  "Return the start of the text that the word EVENT asks to have checked."
  (let ((at (purview--word-event-at event)))
    (max (min (purview--word-event-from event) at)
         (- at purview--max-range))))

(defun purview--send-word (session event)
  "Send the word EVENT for SESSION."
  ;; If typing has gone on since the event was queued, the daemon must know
  ;; which word is unfinished.
  (when-let* ((now (purview--session-at session))
              ((not (eq (purview--word-event-reason event) 'moved)))
              ((/= now (purview--word-event-at event))))
    (setf (purview--word-event-at event) now
          (purview--word-event-reason event) 'ended))
  (let ((reason (purview--word-event-reason event))
        (from (purview--word-event-from event))
        (at (purview--word-event-at event))
        (beg (purview--word-start event)))
    (setf (purview--session-sent session) (purview--word-event reason at at))
    (when (< from beg)
      (purview--need-check session from beg))
    (purview--request
     session
     `(:type word :reason ,reason :at ,(1- at) :unfinished ,(eq reason 'pause)
             ,@(purview--stretch session beg at))
     (lambda (reply)
       (setf (purview--session-rescoring session)
             (plist-get reply :pending))
       (seq-doseq (pair (plist-get reply :rejected))
         (purview--announce-rejection (aref pair 0) (purview--encrypted-p)))
       (purview--note-languages session reply beg at)
       (purview--apply-verdicts session reply beg at)))))

(defun purview--request-range (session type beg end callback &optional far)
  "Send a request of TYPE for SESSION about BEG to END, with CALLBACK.
FAR is as for `purview--stretch'.  If the reply says that the stretch
ended inside a block, the request is sent again with FAR set."
  (cl-callf purview--remove-range (purview--session-unverified session) beg end)
  (purview--request
   session
   `(:type ,type :from ,(1- beg) :to ,(1- end)
           ,@(purview--stretch session beg end far))
   (lambda (reply)
     (if (and (not far) (eq (plist-get reply :cut) t)
              (<= end (purview--session-unchanged-to session))
              (purview--can-send-p))
         (purview--request-range session type beg end callback 'far)
       (funcall callback reply)))))

(defun purview--send-region (session beg end)
  "Send a region event for SESSION about BEG to END."
  (cl-callf purview--remove-range (purview--session-unchecked session) beg end)
  (purview--request-range
   session 'region beg end
   (lambda (reply)
     (when reply
       (purview--unmark-words
        (min beg (purview--session-unchanged-to session))
        (min end (purview--session-unchanged-to session))))
     (purview--note-languages session reply beg end)
     (purview--apply-verdicts session reply beg end 'existing))))

(defun purview--send-layout (session beg end)
  "Ask which text from BEG to END the daemon skips, for SESSION.
Where that has changed, have the text checked again."
  (purview--request-range
   session 'layout beg end
   (lambda (reply)
     (when (and (plist-get reply :hidden)
                (<= end (purview--session-unchanged-to session)))
       (purview--note-hidden reply beg end
                             (apply-partially #'purview--need-check
                                              session))))))

;;;; Forms that the buffer does not keep to

;; This takes the whole text, so it is done only when the buffer is first
;; shown, when it is saved, and when all of it is to be checked again.

(defconst purview--max-whole-text 200000
  "The most characters in a buffer whose whole text is sent to the daemon.")

(defun purview--consistency-due-p (session)
  "Return non-nil if the whole text of SESSION should be sent now."
  (and (purview--session-consistency-due session)
       (< 0 (buffer-size) purview--max-whole-text)
       (or purview--check-whole-buffer (get-buffer-window nil t))
       (not (eq (plist-get (purview--mode-entry) :syntax) 'code))))

(defun purview--send-consistency (session)
  "Have the words marked that the buffer of SESSION writes in several ways."
  (setf (purview--session-consistency-due session) nil)
  (purview--request
   session
   `(:type consistency
           ,@(purview--stretch-fields (purview--restart-point 1) (point-max)))
   (lambda (reply)
     (if (or (not reply)
             (<= (purview--session-unchanged-to session) (point-max)))
         (setf (purview--session-consistency-due session) t)
       (setq purview--to-commoner-forms
             (delete-dups
              (mapcar #'purview--change-of (plist-get reply :verdicts))))
       (dolist (mark (purview--marks (point-min) (point-max)))
         (when (or (purview--inconsistency-p mark)
                   (purview--leads-to-rarer-form-p (overlay-get mark 'purview)))
           (delete-overlay mark)))
       (seq-doseq (verdict (plist-get reply :verdicts))
         (let ((beg (1+ (plist-get verdict :start)))
               (end (1+ (plist-get verdict :end))))
           (unless (purview--marks beg end)
             (purview--add-mark beg end verdict))))))))

;;;; Verdicts that the neural model has rescored

(defun purview--on-rescored (notice)
  "Fetch the verdicts that the neural model has rescored, according to NOTICE."
  (purview--each-session
   (lambda (session)
     (when (eq (purview--session-id session) (plist-get notice :buffer))
       (purview--in-session session
         (purview--ask-again session (1+ (plist-get notice :start))
                             (min (point-max) (1+ (plist-get notice :end))))
         (purview--schedule session 0 #'purview--continue-sending))))))

(defun purview--ask-again (session beg end)
  "Have SESSION ask again for the verdicts from BEG to END.
Repeat the last word event if it covers that text, so that an automatic
correction can still be made.  Otherwise use a region event."
  (let ((sent (purview--session-sent session)))
    (cond ((not (and sent (<= 0 (- (purview--word-event-at sent) beg)
                              (- purview--context-before 2))))
           (purview--need-check session (min beg end) end))
          ((not (purview--session-due session))
           (push (copy-sequence sent)
                 (purview--session-due session))))))

(add-hook 'purview--rescored-functions #'purview--on-rescored)

;;;; Changed settings and words

;; Each reply has a revision number, which changes with the settings and the
;; saved words.  All the text is then checked again.

(defconst purview--settings-poll-interval 2.0
  "Seconds after a reply before the daemon is asked for the revision again.")

(defun purview--note-revision (session reply)
  "Have all the text of SESSION checked again if REPLY has a new revision."
  (when-let* ((revision (plist-get reply :revision)))
    (let ((known (purview--session-revision session)))
      (setf (purview--session-revision session) revision
            (purview--session-last-reply session) (float-time))
      (when (and known (/= known revision))
        (setf (purview--session-unchecked session) (purview--whole-buffer)
              (purview--session-consistency-due session) t
              (purview--session-restarts session) nil)))))

(defun purview--settings-poll-due-p (session)
  "Return non-nil if SESSION should ask whether the revision has changed."
  (and (eq purview--connection-state 'ready)
       (purview--session-revision session)
       (or purview--check-whole-buffer (get-buffer-window nil t))
       (> (- (float-time) (purview--session-last-reply session))
          purview--settings-poll-interval)))

(defun purview--poll-settings (&rest _)
  "Have every buffer ask whether its settings or saved words have changed."
  (purview--each-session
   (lambda (session)
     (setf (purview--session-last-reply session) 0)
     (purview--schedule session 0 #'purview--send-next))))

(add-hook 'purview--changed-hook #'purview--poll-settings)
(dolist (option purview--setting-options)
  (add-variable-watcher option #'purview--poll-settings))

;;;; Choices that `purview-accept' has left pending

(defun purview--confirm-choices (session)
  "Take the pending choices of SESSION as final, and let it send again."
  (when-let* ((choices (purview--session-pending session)))
    (setf (purview--session-pending session) nil)
    (dolist (choice choices)
      (let ((at (1- (purview--pending-choice-beg choice)))
            (typed (purview--choice-typed choice))
            (chosen (purview--choice-text-at choice 0)))
        (when (and (purview--choice-in-place-p (1+ at) typed chosen)
                   (length< (purview--session-edits session)
                            purview--max-edits))
          ;; The daemon learns from a single edit from the typo to the choice.
          ;; So send an edit that restores the typo, and then that edit.
          (push (list :at at :del chosen :ins typed :by 'paste)
                (purview--session-edits session))
          (push (list :at at :del typed :ins chosen :by 'chosen)
                (purview--session-edits session))))
      (set-marker (purview--pending-choice-beg choice) nil))
    (purview--schedule session 0 #'purview--send-next)))

(defun purview--choice-in-place-p (beg typed chosen)
  "Return non-nil if the text at BEG is CHOSEN, and has not gone back to TYPED."
  (and (purview--text-equal-p beg (+ beg (length chosen)) chosen)
       ;; "to to" begins with "to".
       (not (and (string-prefix-p chosen typed)
                 (purview--text-equal-p beg (+ beg (length typed)) typed)))))

;;;; Waiting for replies, in commands

(defun purview--wait-for-turn (session)
  "Wait until SESSION has sent its word events and may send another request."
  (purview--confirm-choices session)
  (purview--run-deferred)
  (purview--wait (lambda ()
                   (when (purview--session-due session)
                     (purview--in-session session (purview--send-next session)))
                   (and (not (purview--session-in-flight session))
                        (not (purview--session-due session))
                        (purview--can-send-p)))))

(defun purview--check-now (beg end)
  "Wait until all of BEG to END is checked, even a word that is being typed."
  (let ((session (purview--current-session))
        (end (copy-marker end t)))
    (purview--wait-for-turn session)
    (purview--leave-word session)
    (while (progn (purview--wait-for-turn session)
                  (purview--send-within session beg end)))
    (set-marker end nil)))

(defun purview--send-within (session beg end)
  "Send the next request that SESSION needs about BEG to END.
Return nil if it needs none."
  (let* ((find (lambda (ranges)
                 (purview--range-within ranges beg end purview--max-range t)))
         (unchecked (funcall find (purview--session-unchecked session)))
         (range (or unchecked
                    (funcall find (purview--session-unverified session))))
         (send (if unchecked #'purview--send-region #'purview--send-layout)))
    (when range
      (purview--in-session session
        (funcall (purview--range-sender session send range)))
      t)))

(defun purview--request-and-wait (&rest fields)
  "Send a request with FIELDS for this buffer, and return the reply.
Signal an error if the daemon reports one."
  (let ((session (purview--current-session))
        answered reply)
    (purview--wait-for-turn session)
    (purview--request session fields
                      (lambda (value) (setq answered t reply value)))
    (purview--wait (lambda () answered))
    (when-let* ((problem (if reply
                             (or (plist-get reply :message)
                                 (plist-get reply :warning))
                           "the daemon was lost")))
      (user-error "Purview: %s" problem))
    reply))

;;;; Waiting briefly for the last word's verdict

(defcustom purview-settle-timeout 0.5
  "The longest wait for the verdict on the last word, in seconds.
Purview waits on saving, sending or committing, on leaving evil's Insert
state, and in `purview-accept'.  The daemon usually takes a few
milliseconds."
  :group 'purview
  :type 'number)

(defvar purview--overdue-request nil
  "The id of the last request whose reply did not come within the timeout.")

(defun purview--verdicts-received-p (session wait-for-model)
  "Return non-nil if all the typing in SESSION has had its verdicts.
If WAIT-FOR-MODEL is non-nil, the neural model must have rescored them
too."
  (not (or (purview--session-due session)
           (purview--session-in-flight session)
           (and wait-for-model (purview--session-rescoring session)))))

(defun purview--daemon-responsive-p ()
  "Return non-nil unless the daemon is lost, or is known to be stalled."
  (not (or (eq purview--connection-state 'failed)
           (assq purview--overdue-request purview--callbacks))))

(defun purview--await-verdicts (session wait-for-model &optional beg end)
  "Wait for the verdicts on the typing in SESSION, until the timeout.
That is `purview-settle-timeout'.  With BEG and END, have any unchecked
text between them checked too.  Return non-nil if all the verdicts came.
WAIT-FOR-MODEL is as for `purview--verdicts-received-p'."
  (purview--confirm-choices session)
  (let ((deadline (+ (float-time) purview-settle-timeout)))
    (while (and (or (not (purview--verdicts-received-p session wait-for-model))
                    (and beg (purview--can-send-p)
                         (purview--send-within session beg end)))
                (purview--daemon-responsive-p)
                (< (float-time) deadline))
      (when (purview--session-due session)
        (purview--send-next session))
      ;; No timer may run meanwhile, as a command is half done.
      (accept-process-output purview--process 0.005 nil 0))
    (when (purview--session-in-flight session)
      (setq purview--overdue-request (caar purview--callbacks)))
    (purview--verdicts-received-p session wait-for-model)))

(provide 'purview-events)
;;; purview-events.el ends here
