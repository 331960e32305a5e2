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
(require 'purview-marks)
(require 'purview-markup)
(require 'purview-options)

;;;; Choosing the next request

(defun purview--word-due (session reason)
  "Plan a word event for SESSION because of REASON.
It takes the place of an unsent one about the same typing."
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
    (purview--later session 0 #'purview--flush)))

(defun purview--leave-word (session)
  "Have the word that is being typed in SESSION judged as it stands."
  (when (purview--session-at session)
    (purview--word-due session 'moved)
    (setf (purview--session-at session) nil)))

(defun purview--next-request (session)
  "Return a function that sends the next request of SESSION, or nil."
  (let ((due (car (purview--session-due session)))
        gap)
    (cond (due
           (or (purview--run-up session (purview--word-start due))
               (lambda ()
                 (purview--send-word session
                                     (pop (purview--session-due session))))))
          ((setq gap (purview--wanted-gap (purview--session-unchecked session)))
           (purview--sender session #'purview--send-region gap))
          ((purview--typing-p session) nil)
          ((setq gap (purview--wanted-gap
                      (purview--session-unverified session)))
           (purview--sender session #'purview--send-layout gap))
          ((purview--settings-unsure-p session)
           (lambda ()
             (setf (purview--session-last-reply session) (float-time))
             (purview--request session '(:type keystroke) #'ignore))))))

(defun purview--sender (session send gap)
  "Return a function that has SEND send a request of SESSION about GAP.
It may have to send one about the text before that instead."
  (or (purview--run-up session (car gap))
      (lambda () (funcall send session (car gap) (cdr gap)))))

(defun purview--run-up (session place)
  "Return a function that sends a run-up to PLACE, if SESSION needs one."
  (when-let* ((from (purview--distant-checkpoint session place)))
    (lambda ()
      (let ((to (purview--run-up-end from)))
        (purview--request session
                          `(:type layout :from ,(1- to) :to ,(1- to)
                                  ,@(purview--stretch-from from to))
                          (lambda (reply)
                            (purview--end-run-up session from to reply)))))))

(defun purview--flush (session)
  "Send the next request of SESSION, if it has one and there is room."
  (when-let* (((not (purview--session-busy session)))
              ((not (purview--session-choices session)))
              (send (purview--next-request session)))
    (if (purview--room-p)
        (funcall send)
      (cl-pushnew (current-buffer) purview--waiting-buffers))))

(defun purview--flush-waiting ()
  "Let the buffers that found no room try again."
  (dolist (buffer (nreverse (prog1 purview--waiting-buffers
                              (setq purview--waiting-buffers nil))))
    (when-let* (((buffer-live-p buffer))
                (session (buffer-local-value 'purview--own-session buffer)))
      (purview--in-session session (purview--flush session)))))

(add-hook 'purview--room-hook #'purview--flush-waiting)

;;;; Sending a request, and handling its reply

(defun purview--request (session fields callback)
  "Send FIELDS for SESSION with its unsent edits, and give CALLBACK the reply."
  (let ((edits (vconcat (reverse (purview--session-edits session)))))
    (setf (purview--session-edits session) nil
          (purview--session-busy session) t
          (purview--session-intact-to session) most-positive-fixnum)
    (purview--send
     (purview--without-nils
      `( :buffer ,(purview--session-id session) :brief t
         :settings ,(purview--settings) :directory ,(purview--directory)
         :secret ,(and (purview--secret-p) t)
         :words ,(vconcat purview--local-words purview--session-words)
         :edits ,edits ,@fields))
     (lambda (reply)
       (purview--in-session session
         (setf (purview--session-busy session) nil)
         (purview--note-revision session reply)
         (purview--note-checkpoints session reply)
         (funcall callback reply)
         (purview--make-corrections session)
         (purview--show-context)
         (purview--refresh-news)
         (purview--later session 0 #'purview--carry-on))))))

(defun purview--carry-on (session)
  "Send the next event of SESSION, or say that there is none."
  (purview--flush session)
  (unless (purview--session-busy session)
    (run-hooks 'purview--caught-up-hook)))

(defun purview--word-start (event)
  "Return where the subject of the word EVENT begins."
  (let ((at (purview--word-event-at event)))
    (max (min (purview--word-event-from event) at)
         (- at purview--longest-subject))))

(defun purview--send-word (session event)
  "Send the word EVENT for SESSION."
  ;; If typing has gone on since the event fell due, the daemon must know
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
       (setf (purview--session-second-opinion session)
             (plist-get reply :pending))
       (seq-doseq (pair (plist-get reply :rejected))
         (purview--announce-rejection (aref pair 0) (purview--secret-p)))
       (purview--take-verdicts session reply beg at)))))

(defun purview--request-about (session type beg end callback &optional far)
  "Send a request of TYPE for SESSION about BEG to END, with CALLBACK.
If a block is left open, it is sent again with as FAR as may be after it."
  (cl-callf purview--gaps-without (purview--session-unverified session) beg end)
  (purview--request
   session
   `(:type ,type :from ,(1- beg) :to ,(1- end)
           ,@(purview--stretch session beg end far))
   (lambda (reply)
     (if (and (not far) (eq (plist-get reply :cut) t)
              (<= end (purview--session-intact-to session))
              (purview--room-p))
         (purview--request-about session type beg end callback 'far)
       (funcall callback reply)))))

(defun purview--send-region (session beg end)
  "Send a region event for SESSION about BEG to END."
  (cl-callf purview--gaps-without (purview--session-unchecked session) beg end)
  (purview--request-about
   session 'region beg end
   (lambda (reply)
     (when reply
       (purview--unmark (min beg (purview--session-intact-to session))
                        (min end (purview--session-intact-to session))))
     (purview--take-verdicts session reply beg end 'existing))))

(defun purview--send-layout (session beg end)
  "Ask what is passed over from BEG to END in SESSION, and check what differs."
  (purview--request-about
   session 'layout beg end
   (lambda (reply)
     (when (and (plist-get reply :hidden)
                (<= end (purview--session-intact-to session)))
       (purview--note-hidden reply beg end
                             (apply-partially #'purview--need-check
                                              session))))))

;;;; Verdicts that the neural model has rescored

(defun purview--take-news (news)
  "Ask again about the place where, by NEWS, a second opinion is ready."
  (purview--each-session
   (lambda (session)
     (when (eq (purview--session-id session) (plist-get news :buffer))
       (purview--in-session session
         (purview--ask-again session (1+ (plist-get news :start))
                             (min (point-max) (1+ (plist-get news :end))))
         (purview--later session 0 #'purview--carry-on))))))

(defun purview--ask-again (session beg end)
  "Have SESSION ask about BEG to END: by its last word event, if that is near."
  (let ((sent (purview--session-sent session)))
    (cond ((not (and sent (<= 0 (- (purview--word-event-at sent) beg)
                              (- purview--context-before 2))))
           (purview--need-check session (min beg end) end))
          ((not (purview--session-due session))
           (push (copy-sequence sent)
                 (purview--session-due session))))))

(add-hook 'purview--news-functions #'purview--take-news)

;;;; Changed settings and words

(defconst purview--trusted-for 2.0
  "For how many seconds after a reply the settings are taken to be the same.")

(defun purview--note-revision (session reply)
  "Have SESSION checked again if by REPLY its settings or words have changed."
  (when-let* ((revision (plist-get reply :revision)))
    (let ((known (purview--session-revision session)))
      (setf (purview--session-revision session) revision
            (purview--session-last-reply session) (float-time))
      (when (and known (/= known revision))
        (setf (purview--session-unchecked session) (purview--all-text)
              (purview--session-checkpoints session) nil)))))

(defun purview--settings-unsure-p (session)
  "Return non-nil if the settings or words of SESSION may have changed."
  (and (eq purview--link 'ready)
       (purview--session-revision session)
       (or purview--check-unseen (get-buffer-window nil t))
       (> (- (float-time) (purview--session-last-reply session))
          purview--trusted-for)))

(defun purview--doubt-settings (&rest _)
  "Have every buffer find out whether its settings or words have changed."
  (purview--each-session
   (lambda (session)
     (setf (purview--session-last-reply session) 0)
     (purview--later session 0 #'purview--flush))))

(add-hook 'purview--changed-hook #'purview--doubt-settings)
(dolist (option purview--setting-options)
  (add-variable-watcher option #'purview--doubt-settings))

;;;; Choices that `purview-accept' has left pending

(defun purview--confirm-choices (session)
  "Take the pending choices of SESSION as final, and let it send again."
  (when-let* ((choices (purview--session-choices session)))
    (setf (purview--session-choices session) nil)
    (dolist (choice choices)
      (let ((at (1- (purview--pending-choice-beg choice)))
            (typed (purview--choice-typed choice))
            (chosen (purview--choice-at-step choice 0)))
        (when (and (purview--choice-stands-p (1+ at) typed chosen)
                   (length< (purview--session-edits session)
                            purview--most-edits))
          ;; The daemon learns from one edit that leads from the slip to the
          ;; choice.  So it is told of a way back to the slip, and then that.
          (push (list :at at :del chosen :ins typed :by 'paste)
                (purview--session-edits session))
          (push (list :at at :del typed :ins chosen :by 'chosen)
                (purview--session-edits session))))
      (set-marker (purview--pending-choice-beg choice) nil))
    (purview--later session 0 #'purview--flush)))

(defun purview--choice-stands-p (beg typed chosen)
  "Return non-nil if the text at BEG is CHOSEN, and not TYPED once more."
  (and (purview--holds-p beg (+ beg (length chosen)) chosen)
       ;; "to to" begins with "to".
       (not (and (string-prefix-p chosen typed)
                 (purview--holds-p beg (+ beg (length typed)) typed)))))

;;;; Waiting for replies, in commands

(defun purview--wait-for-turn (session)
  "Wait until SESSION has sent its word events and may send another request."
  (purview--confirm-choices session)
  (purview--resume)
  (purview--wait (lambda ()
                   (when (purview--session-due session)
                     (purview--in-session session (purview--flush session)))
                   (and (not (purview--session-busy session))
                        (not (purview--session-due session))
                        (purview--room-p)))))

(defun purview--check-now (beg end)
  "Wait until all of BEG to END is checked, even a word that is being typed."
  (let ((session (purview--session))
        (end (copy-marker end t)))
    (purview--wait-for-turn session)
    (purview--leave-word session)
    (while (progn (purview--wait-for-turn session)
                  (purview--send-within session beg end)))
    (set-marker end nil)))

(defun purview--send-within (session beg end)
  "Send the next request of SESSION about BEG to END, or else return nil."
  (let* ((find (lambda (gaps)
                 (purview--gap-within gaps beg end purview--longest-subject t)))
         (unchecked (funcall find (purview--session-unchecked session)))
         (gap (or unchecked
                  (funcall find (purview--session-unverified session)))))
    (when gap
      (purview--in-session session
        (funcall (purview--sender session
                                  (if unchecked
                                      #'purview--send-region
                                    #'purview--send-layout)
                                  gap)))
      t)))

(defun purview--ask (&rest fields)
  "Send FIELDS for this buffer, wait, and return the reply."
  (let ((session (purview--session))
        answered reply)
    (purview--wait-for-turn session)
    (purview--request session fields
                      (lambda (value) (setq answered t reply value)))
    (purview--wait (lambda () answered))
    (when-let* ((trouble (if reply
                             (or (plist-get reply :message)
                                 (plist-get reply :warning))
                           "the daemon was lost")))
      (user-error "Purview: %s" trouble))
    reply))

;;;; Waiting briefly for the last word's verdict

(defcustom purview-settle-timeout 0.5
  "The most seconds for which the verdict on the last word is waited for.
That is on saving, sending or committing, on leaving evil's Insert state,
and in `purview-accept'.  The daemon usually takes a few milliseconds."
  :group 'purview
  :type 'number)

(defvar purview--overdue-request nil
  "The id of the last request that was waited for in vain.")

(defun purview--settled-p (session patient)
  "Return non-nil if the typing of SESSION has had its verdicts.
If PATIENT, those of the neural model count too."
  (not (or (purview--session-due session)
           (purview--session-busy session)
           (and patient (purview--session-second-opinion session)))))

(defun purview--worth-waiting-p ()
  "Return non-nil unless the daemon is lost, or is known to be stalled."
  (not (or (eq purview--link 'failed)
           (assq purview--overdue-request purview--callbacks))))

(defun purview--await-verdicts (session patient &optional beg end)
  "Wait a short while for the verdicts on the typing of SESSION.
With BEG and END, have any unchecked text between them checked too.
Return non-nil if no verdict is outstanding.  PATIENT is as for
`purview--settled-p'."
  (purview--confirm-choices session)
  (let ((deadline (+ (float-time) purview-settle-timeout)))
    (while (and (or (not (purview--settled-p session patient))
                    (and beg (purview--room-p)
                         (purview--send-within session beg end)))
                (purview--worth-waiting-p)
                (< (float-time) deadline))
      (when (purview--session-due session)
        (purview--flush session))
      ;; No timer may run meanwhile, as a command is half done.
      (accept-process-output purview--process 0.005 nil 0))
    (when (purview--session-busy session)
      (setq purview--overdue-request (caar purview--callbacks)))
    (purview--settled-p session patient)))

(provide 'purview-events)
;;; purview-events.el ends here
