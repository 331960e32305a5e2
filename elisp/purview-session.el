;;; purview-session.el --- A buffer's events and their verdicts  -*- lexical-binding: t; -*-

;; SPDX-License-Identifier: MIT

;;; Commentary:

;; The editing hooks only note what changed.  Timers turn those notes
;; into events: a word event where the writer is typing, and region
;; events for visible text that has not been checked.  A buffer has one
;; request in flight at most, so whatever happens meanwhile is merged
;; into the next.

;;; Code:

(require 'cl-lib)
(require 'seq)
(require 'subr-x)
(require 'purview-connection)
(require 'purview-marks)
(require 'purview-options)

(defconst purview--context-before 300 "How many characters an event carries before its subject.")
(defconst purview--context-after 100 "How many characters an event carries after its subject.")
(defconst purview--longest-subject 2000 "The most characters that one event is about.")
(defconst purview--longest-edit 100 "An edit's texts are sent up to this length, and then only their lengths.")
(defconst purview--most-edits 200 "The most edits that may await sending.")
(defconst purview--most-gaps 64 "The most separate stretches of unchecked text.")
(defconst purview--look-delay 0.2 "Seconds from a change of view until its text is checked.")

(cl-defstruct (purview--session (:constructor purview--make-session) (:copier nil))
  "What a buffer has yet to tell the daemon.  Its positions follow the edits."
  buffer id
  (edits nil :documentation "Unsent edits, newest first.")
  (at nil :documentation "Where the writer is typing, while words there are unsettled.")
  (from nil :documentation "Where the typing that is not yet sent began.")
  (due nil :documentation "Word events to send, oldest first, as (REASON FROM AT).")
  (unchecked nil :documentation "Stretches that need a region event, as (BEG . END).")
  (busy nil :documentation "Whether a request is in flight.")
  (intact-to 0 :documentation "Text before this is as that request saw it.")
  (unsaved-from nil :documentation "The first place edited since the last save.")
  (last-key 0 :documentation "When the last key was typed.")
  (timers nil :documentation "Pending timers, by their function.")
  tick size removed)

(defvar-local purview--own-session nil "See the function `purview--session'.")
(defvar purview--last-session-id 0 "The id of the newest session.")
(defvar purview--waiting-buffers nil "Buffers with something to send once there is room.")

(defun purview--session ()
  "Return this buffer's session, brought up to date.
Edits can pass the hooks by, as those made through an indirect buffer
do.  Then nothing known of the text is trusted."
  (let ((session purview--own-session))
    (cond ((not (and session (eq (purview--session-buffer session) (current-buffer))))
           (purview--restart (setq purview--own-session (purview--make-session :buffer (current-buffer)))))
          ((/= (purview--session-size session) (buffer-size)) (purview--restart session))
          ((/= (purview--session-tick session) (buffer-chars-modified-tick)) (purview--distrust session)))
    purview--own-session))

(defun purview--distrust (session)
  "Have all text checked again, and void the reply that SESSION awaits."
  (setf (purview--session-unchecked session) (list (cons 1 (1+ (buffer-size))))
        (purview--session-intact-to session) 0
        (purview--session-tick session) (buffer-chars-modified-tick)
        (purview--session-size session) (buffer-size)))

(defun purview--restart (session)
  "Make SESSION a new one in the daemon's eyes."
  (purview--distrust session)
  (setf (purview--session-id session) (cl-incf purview--last-session-id)
        (purview--session-edits session) nil
        (purview--session-due session) nil
        (purview--session-from session) nil
        (purview--session-at session) nil))

(defun purview--end-session ()
  "Stop this buffer's timers, and let the daemon forget it."
  (when-let* ((session purview--own-session)
              ((eq (purview--session-buffer session) (current-buffer))))
    (mapc #'cancel-timer (mapcar #'cdr (purview--session-timers session)))
    (when (and (eq purview--link 'ready) (purview--room-p))
      (purview--send `(:type close :buffer ,(purview--session-id session)) #'ignore)))
  (setq purview--own-session nil))

(defmacro purview--in-session (session &rest body)
  "Run BODY in the widened buffer of SESSION, if that still has it."
  (declare (indent 1) (debug t))
  `(when (buffer-live-p (purview--session-buffer ,session))
     (with-current-buffer (purview--session-buffer ,session)
       (when (eq ,session purview--own-session)
         (purview--session)
         (save-match-data (save-restriction (widen) ,@body))))))

(defun purview--later (session seconds function)
  "Call FUNCTION with SESSION in SECONDS, unless that is already planned."
  (unless (assq function (purview--session-timers session))
    (push (cons function (run-at-time seconds nil #'purview--run-planned session function))
          (purview--session-timers session))))

(defun purview--run-planned (session function)
  "Call FUNCTION with SESSION, as planned."
  (cl-callf2 assq-delete-all function (purview--session-timers session))
  (purview--in-session session (funcall function session)))

;;;; Noting edits

(defun purview--before-change (beg end)
  "Note the text from BEG to END, which is about to change."
  (setf (purview--session-removed (purview--session))
        (and (<= (- end beg) purview--longest-edit) (cons beg (buffer-substring-no-properties beg end)))))

(defun purview--edit-author (inserted)
  "Return who is making the current edit, of INSERTED characters."
  (cond (purview--author)
        (undo-in-progress 'undo)
        ((or (> inserted 1) (and (= inserted 1) (memq this-command '(yank yank-pop)))) 'paste)
        (t 'typed)))

(defun purview--after-change (beg end length)
  "Note that LENGTH characters at BEG gave way to those up to END."
  (let ((session purview--own-session))
    (cond ((not (and session (= (+ (purview--session-size session) (- end beg length)) (buffer-size))))
           (purview--session))
          ;; Changes to text properties run this hook too.
          ((/= (purview--session-tick session) (buffer-chars-modified-tick))
           (setf (purview--session-tick session) (buffer-chars-modified-tick)
                 (purview--session-size session) (buffer-size))
           (purview--note-edit session beg end length (purview--edit-author (- end beg)))))))

(defun purview--note-edit (session beg end length author)
  "Note in SESSION that AUTHOR replaced LENGTH characters at BEG, up to END."
  (purview--move-positions session beg end length)
  (purview--queue-edit session beg end length author)
  (cl-callf min (purview--session-intact-to session) beg)
  (purview--unmark-edited beg end)
  (pcase author
    ('typed
     (setf (purview--session-unsaved-from session) (min beg (or (purview--session-unsaved-from session) beg)))
     (purview--note-typing session beg end)
     (when (and (< beg end) (not (purview--letter-p (char-before end))))
       (purview--word-due session 'ended)))
    ('undo
     (purview--note-typing session beg end)
     (purview--word-due session 'pause))
    (_ (purview--need-check session beg end)
       (purview--later session purview--look-delay #'purview--flush))))

(defun purview--letter-p (character)
  "Return non-nil if CHARACTER is a letter or a digit."
  (and character (memq (get-char-code-property character 'general-category) '(Ll Lu Lt Lo Lm Mn Nd))))

(defun purview--unmark-edited (beg end)
  "Unmark the words that the edit from BEG to END has changed."
  (let ((joined (and (purview--letter-p (char-before beg)) (purview--letter-p (char-after beg))))
        (joined-after (and (purview--letter-p (char-before end)) (purview--letter-p (char-after end)))))
    (dolist (mark (purview--marks (max (point-min) (1- beg)) (min (point-max) (1+ end))))
      (when (or (and joined (= (overlay-end mark) beg))
                (and joined-after (= (overlay-start mark) end))
                (not (purview--holds-p (overlay-start mark) (overlay-end mark)
                                       (plist-get (overlay-get mark 'purview) :text))))
        (delete-overlay mark)))))

(defun purview--move-positions (session beg end length)
  "Move the positions in SESSION, as LENGTH characters at BEG now end at END."
  (let ((move (lambda (place) (and place (if (<= place beg) place (+ end (max 0 (- place beg length))))))))
    (cl-callf2 funcall move (purview--session-at session))
    (cl-callf2 funcall move (purview--session-from session))
    (cl-callf2 funcall move (purview--session-unsaved-from session))
    (dolist (event (purview--session-due session))
      (setcdr event (mapcar move (cdr event))))
    (dolist (gap (purview--session-unchecked session))
      (setcar gap (funcall move (car gap)))
      (setcdr gap (funcall move (cdr gap))))))

(defun purview--queue-edit (session beg end length author)
  "Queue in SESSION that AUTHOR replaced LENGTH characters at BEG, up to END."
  (let* ((removed (purview--session-removed session))
         (old (if (and (eq (car removed) beg) (= (length (cdr removed)) length)) (cdr removed) length))
         (new (if (<= (- end beg) purview--longest-edit) (buffer-substring-no-properties beg end) (- end beg)))
         (last (car (purview--session-edits session)))
         (before (plist-get last :ins)))
    (cond ((and (eq author 'typed) (zerop length) (eq (plist-get last :by) 'typed)
                (< 0 (length before) purview--longest-edit) (= (+ (plist-get last :at) (length before)) (1- beg)))
           (plist-put last :ins (concat before new)))
          ((< (length (purview--session-edits session)) purview--most-edits)
           (push (list :at (1- beg) :del old :ins new :by author) (purview--session-edits session)))
          (t (purview--restart session)))))

(defun purview--note-typing (session beg end)
  "Note in SESSION that the writer is at work from BEG to END."
  (purview--note-place session beg)
  (setf (purview--session-at session) end
        (purview--session-from session) (min beg (or (purview--session-from session) beg))
        (purview--session-last-key session) (float-time))
  (purview--later session purview-pause #'purview--note-pause))

(defun purview--note-place (session place)
  "Settle the typing in SESSION if PLACE is outside the word where it stands."
  (when-let* ((at (purview--session-at session))
              ((/= at place))
              ((save-restriction
                 (widen)
                 (save-excursion
                   (goto-char (min at place))
                   (skip-chars-forward "^ \t\n" (min (max at place) (+ (point) purview--longest-edit)))
                   (< (point) (max at place))))))
    (purview--word-due session 'moved)
    (setf (purview--session-at session) nil)))

(defun purview--note-pause (session)
  "Settle the waiting words of SESSION if the writer has paused."
  (let ((left (- (+ (purview--session-last-key session) purview-pause) (float-time))))
    (cond ((> left 0) (purview--later session left #'purview--note-pause))
          ((purview--session-at session) (purview--word-due session 'pause)))))

(defun purview--after-command (&rest _)
  "Note where point has gone, and what has come into view."
  (let ((session (purview--session)))
    (purview--note-place session (point))
    (when (purview--session-unchecked session)
      (purview--later session purview--look-delay #'purview--flush))))

(defun purview--after-save ()
  "Note that the text as it stands is saved, and so no longer to be changed."
  (setf (purview--session-unsaved-from (purview--session)) nil))

(defun purview--word-due (session reason)
  "Plan a word event for SESSION because of REASON.
It takes the place of an unsent one about the same typing."
  (let* ((at (purview--session-at session))
         (from (or (purview--session-from session) at))
         (last (car (last (purview--session-due session)))))
    (if (memq (car last) '(ended pause))
        (setcdr last (list (min from (nth 1 last)) at))
      (cl-callf nconc (purview--session-due session) (list (setq last (list reason from at)))))
    (setcar last reason)
    (setf (purview--session-from session) nil)
    (purview--later session 0 #'purview--flush)))

;;;; Unchecked text

(defun purview--need-check (session beg end)
  "Note in SESSION that BEG to END needs a region event."
  (let (apart)
    (dolist (gap (purview--session-unchecked session))
      (if (or (nthcdr purview--most-gaps (purview--session-unchecked session))
              (and (<= (car gap) end) (<= beg (cdr gap))))
          (setq beg (min beg (car gap)) end (max end (cdr gap)))
        (push gap apart)))
    (setf (purview--session-unchecked session) (cons (cons beg end) apart))))

(defun purview--checked (session beg end)
  "Note in SESSION that BEG to END needs no region event."
  (setf (purview--session-unchecked session)
        (mapcan (lambda (gap)
                  (nconc (and (< (car gap) beg) (list (cons (car gap) (min (cdr gap) beg))))
                         (and (> (cdr gap) end) (list (cons (max (car gap) end) (cdr gap))))))
                (purview--session-unchecked session))))

(defun purview--unchecked-within (session beg end &optional folded-too)
  "Return the first stretch from BEG to END that SESSION has to check, or nil.
Folded text is passed over unless FOLDED-TOO."
  (seq-some (lambda (gap)
              (let ((low (max beg (car gap)))
                    (high (min end (cdr gap))))
                (while (and (not folded-too) (< low high) (invisible-p low))
                  (setq low (next-single-char-property-change low 'invisible nil high)))
                (when (or (< low high) (and (= low high (car gap) (cdr gap))))
                  (cons low (min high (+ low purview--longest-subject))))))
            (seq-sort-by #'car #'< (purview--session-unchecked session))))

(defun purview--unchecked-in-view (session)
  "Return a stretch that SESSION has to check and the user can see, or nil."
  (seq-some (lambda (window)
              (purview--unchecked-within session (window-start window) (or (window-end window) (point-max))))
            (get-buffer-window-list nil nil t)))

;;;; Events

(defun purview--flush (session)
  "Send the next event of SESSION, if it has one and there is room."
  (unless (purview--session-busy session)
    (when-let* ((next (or (car (purview--session-due session)) (purview--unchecked-in-view session))))
      (cond ((not (purview--room-p)) (cl-pushnew (current-buffer) purview--waiting-buffers))
            ((purview--session-due session) (apply #'purview--send-word session (pop (purview--session-due session))))
            (t (purview--send-region session (car next) (cdr next)))))))

(defun purview--flush-waiting ()
  "Let the buffers that found no room try again."
  (dolist (buffer (nreverse (prog1 purview--waiting-buffers (setq purview--waiting-buffers nil))))
    (when-let* (((buffer-live-p buffer))
                (session (buffer-local-value 'purview--own-session buffer)))
      (purview--in-session session (purview--flush session)))))

(add-hook 'purview--room-hook #'purview--flush-waiting)

(defun purview--stretch (beg end)
  "Return the fields of an event that carry BEG to END with its context."
  (save-excursion
    (let ((low (goto-char (max (point-min) (- beg purview--context-before)))))
      (unless (bobp)
        (setq low (+ low (skip-chars-forward "^ \t\n" beg))))
      (goto-char (min (point-max) (+ end purview--context-after)))
      (unless (eobp)
        (skip-chars-backward "^ \t\n" end))
      (list :start (1- low) :text (buffer-substring-no-properties low (point))))))

(defun purview--request (session fields callback)
  "Send FIELDS for SESSION with its unsent edits, and give CALLBACK the reply."
  (let ((edits (vconcat (reverse (purview--session-edits session)))))
    (setf (purview--session-edits session) nil
          (purview--session-busy session) t
          (purview--session-intact-to session) most-positive-fixnum)
    (purview--send `(:buffer ,(purview--session-id session) :settings ,(purview--settings) :edits ,edits ,@fields)
                   (lambda (reply)
                     (setf (purview--session-busy session) nil)
                     (purview--in-session session
                       (funcall callback reply)
                       (purview--later session 0 #'purview--flush))))))

(defun purview--send-word (session reason from at)
  "Send a word event for SESSION because of REASON, about the typing FROM up to AT."
  ;; Typing has gone on since the event fell due, and the daemon must know which word is unfinished.
  (when (and (not (eq reason 'moved)) (purview--session-at session) (/= at (purview--session-at session)))
    (setq at (purview--session-at session) reason 'ended))
  (let ((beg (max (min from at) (- at purview--longest-subject))))
    (when (< from beg)
      (purview--need-check session from beg))
    (purview--request session `(:type word :reason ,reason :at ,(1- at) ,@(purview--stretch beg at))
                      (lambda (reply) (purview--take-verdicts session reply beg at)))))

(defun purview--send-region (session beg end)
  "Send a region event for SESSION about BEG to END."
  (purview--checked session beg end)
  (purview--request session `(:type region :from ,(1- beg) :to ,(1- end) ,@(purview--stretch beg end))
                    (lambda (reply)
                      (when reply
                        (purview--unmark (min beg (purview--session-intact-to session))
                                         (min end (purview--session-intact-to session))))
                      (purview--take-verdicts session reply beg end 'existing))))

;;;; Verdicts

(defun purview--take-verdicts (session reply beg end &optional existing)
  "Act on REPLY to an event of SESSION about BEG to END, perhaps of EXISTING text.
A verdict counts only if no edit has been made at or before it since."
  (let ((intact-to (purview--session-intact-to session))
        (growth 0))
    (when (or (not reply) (< intact-to end))
      (purview--need-check session (max 1 (min beg intact-to (point-max)))
                           (min (point-max) (+ end purview--context-after))))
    (seq-doseq (verdict (plist-get reply :verdicts))
      (let ((low (+ 1 growth (plist-get verdict :start)))
            (high (+ 1 growth (plist-get verdict :end)))
            (size (buffer-size)))
        (when (and (< (- high growth) intact-to)
                   (purview--holds-p low high (plist-get verdict :text))
                   (not (and existing (purview--being-typed-p session low high))))
          (purview--take-verdict session verdict low high)
          (cl-incf growth (- (buffer-size) size)))))))

(defun purview--being-typed-p (session beg end)
  "Return non-nil if the writer of SESSION is in the middle of the word BEG to END."
  (when-let* ((at (purview--session-at session)))
    (<= beg at end)))

(defun purview--take-verdict (session verdict beg end)
  "Correct, mark or clear BEG to END in SESSION, according to VERDICT."
  (purview--unmark beg end)
  (cond ((equal (plist-get verdict :verdict) "accept"))
        ((and (eq (plist-get verdict :auto) t)
              (not (<= beg (point) end))
              (>= end (or (purview--session-unsaved-from session) most-positive-fixnum))
              (purview--writable-p beg end))
         (purview--replace beg end (aref (plist-get verdict :suggestions) 0) 'purview))
        (t (purview--mark beg end verdict))))

;;;; For commands, which may wait

(defun purview--wait-for-turn (session)
  "Wait until SESSION has sent its word events and may send another request."
  (purview--wait (lambda ()
                   (when (purview--session-due session)
                     (purview--in-session session (purview--flush session)))
                   (and (not (purview--session-busy session)) (not (purview--session-due session))
                        (purview--room-p)))))

(defun purview--check-now (beg end)
  "Wait until all of BEG to END is checked, even a word that is being typed."
  (let ((session (purview--session))
        (end (copy-marker end t)))
    (purview--wait-for-turn session)
    (when-let* ((at (purview--session-at session)))
      (purview--word-due session 'moved)
      (setf (purview--session-at session) nil))
    (while (when-let* ((gap (progn (purview--wait-for-turn session)
                                   (purview--unchecked-within session beg end t))))
             (purview--in-session session (purview--send-region session (car gap) (cdr gap)))
             t))
    (set-marker end nil)))

(defun purview--ask (&rest fields)
  "Send FIELDS for this buffer, wait, and return the reply."
  (let ((session (purview--session))
        answered reply)
    (purview--wait-for-turn session)
    (purview--request session fields (lambda (value) (setq answered t reply value)))
    (purview--wait (lambda () answered))
    (when (member (plist-get reply :type) '("error" nil))
      (user-error "Purview: %s" (or (plist-get reply :message) "the daemon was lost")))
    reply))

(provide 'purview-session)
;;; purview-session.el ends here
