;;; purview-typing.el --- Following the typing  -*- lexical-binding: t; -*-

;; SPDX-License-Identifier: MIT

;;; Commentary:

;; The functions that `purview-mode' puts in the buffer's hooks.
;;
;; Those that run at every key only take notes in the session, and never
;; wait.  A timer then sends the notes; see purview-events.el.  The only hooks
;; that wait, briefly, are those of the last section.

;;; Code:

(require 'cl-lib)
(require 'seq)
(require 'subr-x)
(require 'purview-autocorrect)
(require 'purview-buffer)
(require 'purview-echo)
(require 'purview-events)
(require 'purview-history)
(require 'purview-marks)
(require 'purview-markup)
(require 'purview-modes)

;;;; Telling typed text from pasted text

(defcustom purview-paste-keys 4
  "So many keys that arrive at once, from a word's start, are taken for a paste.
They are marked, but not corrected.  Raise it if a slow connection often
bunches your typing.  nil means that keys are never taken for a paste."
  :group 'purview
  :type '(choice (const :tag "Never" nil) integer))

(defconst purview--shortest-key-gap 0.01
  "A key that follows another within this many seconds arrived with it.")

(defconst purview--most-insertions 16
  "How many insertions of one key are followed.  More would slow it down.")

(defvar-local purview--last-key-end nil
  "When the last key's command ended, or t if another key was waiting by then.")
(defvar-local purview--burst nil
  "The keys that are arriving at once.
It is (BEG . KEY), for the start of their first word and the value of
`num-input-keys' there; or t once they count as a paste.")

(defvar-local purview--insertions nil
  "What the latest key has inserted, other than blanks, as (BEG . END).")
(defvar-local purview--lost-track nil
  "Non-nil if that key has made too many insertions to follow.")

(defun purview--bunched-p ()
  "Return non-nil if the current key arrived together with the one before."
  (and purview--last-key-end
       (not executing-kbd-macro)
       (or (eq purview--last-key-end t)
           (< (- (float-time) purview--last-key-end)
              purview--shortest-key-gap))))

(defun purview--key-waiting-p ()
  "Return non-nil if the terminal has already sent another key."
  ;; An input method reads one key ahead, and then puts it back in these.
  (let (unread-command-events unread-input-method-events
                              unread-post-input-method-events)
    (input-pending-p)))

(defun purview--edit-author (inserted)
  "Return who is making the current edit, of INSERTED characters."
  (cond (purview--author)
        (undo-in-progress 'undo)
        ((or (> inserted 1)
             (and (= inserted 1) (memq this-command '(yank yank-pop)))
             (and (eq purview--burst t) (purview--bunched-p)))
         'paste)
        (t 'typed)))

(defun purview--note-key-edit (beg end length author)
  "Note that AUTHOR replaced LENGTH characters at BEG with those up to END."
  (unless (eq author 'purview)
    (unless (eql purview--editing-key num-input-keys)
      (setq purview--editing-key num-input-keys
            purview--insertions nil)
      (unless (purview--bunched-p)
        (setq purview--burst nil)))
    (when (and (eq author 'typed) (<= length 1))
      (setq purview--typing-key num-input-keys))
    (when (and (eq author 'typed) (< beg end) (not purview--burst)
               (not (purview--letter-p (char-before beg))))
      (setq purview--burst (cons beg num-input-keys)))
    (when (length> purview--insertions purview--most-insertions)
      (setq purview--insertions nil
            purview--lost-track t))
    (when (and (not purview--lost-track)
               (purview--letter-key-p)
               (save-excursion
                 (goto-char beg)
                 (skip-chars-forward " \t\n" end)
                 (< (point) end)))
      (push (cons beg end) purview--insertions))))

(defun purview--letter-key-p ()
  "Return non-nil if the current command is typing a letter."
  (and this-command
       (eql purview--typing-key num-input-keys)
       (characterp last-command-event)
       (purview--letter-p last-command-event)))

(defun purview--move-insertions (move)
  "Have the function MOVE bring the noted positions up to date with an edit."
  (when (consp purview--burst)
    (cl-callf2 funcall move (car purview--burst)))
  (dolist (span purview--insertions)
    ;; Text that is inserted at the span's start is no part of it.
    (let ((end (funcall move (cdr span))))
      (setcar span (max (funcall move (car span))
                        (- end (- (cdr span) (car span)))))
      (setcdr span end))))

(defun purview--end-key ()
  "Note that a key's command has ended.
Return the spans that came as typed, and turn out to count as pasted."
  (prog1 (and (eql purview--editing-key num-input-keys)
              (append (purview--new-paste) (purview--copied-letters)))
    (setq purview--last-key-end
          (and (not executing-kbd-macro)
               (or (purview--key-waiting-p) (float-time))))))

(defun purview--new-paste ()
  "Return a list of the burst's span, if this key has made it a paste."
  (when (and purview-paste-keys (consp purview--burst)
             (>= (1+ (- num-input-keys (cdr purview--burst)))
                 purview-paste-keys)
             (< (car purview--burst) (point)))
    (prog1 (list (cons (car purview--burst) (point)))
      (setq purview--burst t))))

(defun purview--copied-letters ()
  "Return what this key has inserted, if that is in more than one place."
  (let* ((spans (seq-sort-by #'car #'< purview--insertions))
         (apart (cl-some (lambda (span next) (< (cdr span) (car next)))
                         spans (cdr spans))))
    ;; Each further cursor may end the same key again.  One span is kept, so
    ;; that the next cursor's is seen to be apart from it.
    (setq purview--insertions (and apart (list (car spans))))
    (and apart spans)))

;;;; After each edit

(defvar purview--pasted-functions nil
  "Called with the bounds of text that turns out not to have been typed.")

(defun purview--before-change (beg end)
  "Note the text from BEG to END, which is about to change."
  (setf (purview--session-removed (purview--session))
        (and (<= (- end beg) purview--longest-edit)
             (cons beg (buffer-substring-no-properties beg end)))))

(defun purview--after-change (beg end length)
  "Note that LENGTH characters at BEG gave way to those up to END."
  (let ((session purview--own-session))
    (cond ((not (and session
                     (= (+ (purview--session-size session) (- end beg length))
                        (buffer-size))))
           (purview--session))
          ;; Changes to text properties run this hook too.
          ((/= (purview--session-tick session) (buffer-chars-modified-tick))
           (setf (purview--session-tick session) (buffer-chars-modified-tick)
                 (purview--session-size session) (buffer-size))
           (purview--note-edit session beg end length
                               (purview--edit-author (- end beg)))))))

(defun purview--note-edit (session beg end length author)
  "Note in SESSION that AUTHOR replaced LENGTH characters at BEG, up to END."
  (purview--move-positions session beg end length)
  (purview--queue-edit session beg end length author)
  (purview--note-key-edit beg end length author)
  (unless (eq author 'purview)
    (setf (purview--session-finished session) nil))
  (cl-callf min (purview--session-intact-to session) beg)
  (setf (purview--session-unverified session) (purview--all-text))
  (purview--forget-blocks beg)
  (purview--forget-checkpoints session beg)
  (purview--unmark-edited beg end)
  (when (purview--session-queued session)
    (purview--unqueue session (lambda (_ high) (<= beg high))))
  (pcase author
    ('typed
     (purview--note-depth session)
     (setf (purview--session-unsaved-from session)
           (min beg (or (purview--session-unsaved-from session) beg)))
     (purview--note-typing session beg end)
     (when (and (< beg end) (not (purview--letter-p (char-before end))))
       (purview--word-due session 'ended)))
    ('undo
     ;; A correction that is on its way would break the chain of undos.
     (setf (purview--session-unsaved-from session) nil)
     ;; What the echo area names may be gone now.
     (setq purview--announced nil)
     (purview--note-typing session beg end)
     (purview--word-due session 'pause))
    (_ (purview--need-check session beg end)
       (purview--later session purview--look-delay #'purview--flush))))

(defun purview--note-depth (session)
  "Note in SESSION at which `recursion-depth' the writer is typing.
If a command has begun to wait since the last key, it may have positions
in what was typed before, which is therefore no longer to be changed."
  (when (> (recursion-depth) (purview--session-depth session))
    (setf (purview--session-unsaved-from session) nil))
  (setf (purview--session-depth session) (recursion-depth)))

(defun purview--count-as-pasted (session beg end)
  "Have SESSION take BEG to END for pasted, though it came as typed."
  (setf (purview--session-removed session) nil)
  (save-restriction
    (widen)
    (purview--queue-edit session beg end (- end beg) 'paste))
  (cl-callf min (purview--session-intact-to session) beg)
  (purview--unqueue session (lambda (_ high) (< beg high)))
  (run-hook-with-args 'purview--pasted-functions beg end))

(defun purview--unmark-edited (beg end)
  "Unmark the words that the edit from BEG to END has changed."
  (let ((joined (and (purview--letter-p (char-before beg))
                     (purview--letter-p (char-after beg))))
        (joined-after (and (purview--letter-p (char-before end))
                           (purview--letter-p (char-after end)))))
    (dolist (mark (purview--marks (max (point-min) (1- beg))
                                  (min (point-max) (1+ end))))
      (when (or (and (or joined (overlay-get mark 'purview-unfinished))
                     (= (overlay-end mark) beg))
                (and joined-after (= (overlay-start mark) end))
                (not (purview--holds-p (overlay-start mark) (overlay-end mark)
                                       (plist-get (overlay-get mark 'purview)
                                                  :text))))
        (delete-overlay mark)))))

(defun purview--move-positions (session beg end length)
  "Move the positions in SESSION, as LENGTH characters at BEG now end at END."
  (let ((move (lambda (place)
                (and place
                     (if (<= place beg)
                         place
                       (+ end (max 0 (- place beg length))))))))
    (cl-callf2 funcall move (purview--session-at session))
    (cl-callf2 funcall move (purview--session-from session))
    (cl-callf2 funcall move (purview--session-unsaved-from session))
    (cl-callf2 funcall move (purview--session-finished session))
    (purview--move-insertions move)
    (dolist (event (remq nil
                         (cons (purview--session-sent session)
                               (purview--session-due session))))
      (cl-callf2 funcall move (purview--word-event-from event))
      (cl-callf2 funcall move (purview--word-event-at event)))
    (dolist (gap (purview--session-unchecked session))
      (setcar gap (funcall move (car gap)))
      (setcdr gap (funcall move (cdr gap))))))

(defun purview--queue-edit (session beg end length author)
  "Queue in SESSION that AUTHOR replaced LENGTH characters at BEG, up to END."
  (let* ((removed (purview--session-removed session))
         (old (if (and (eq (car removed) beg) (= (length (cdr removed)) length))
                  (cdr removed)
                length))
         (new (if (<= (- end beg) purview--longest-edit)
                  (buffer-substring-no-properties beg end)
                (- end beg)))
         (last (car (purview--session-edits session)))
         (before (plist-get last :ins))
         (gaps (and (eq author 'typed) (stringp new)
                    (purview--key-gaps session beg end length))))
    (cond ((and (memq author '(typed paste)) (zerop length)
                (eq (plist-get last :by) author)
                (stringp before) (stringp new)
                (< 0 (length before) purview--longest-edit)
                (= (+ (plist-get last :at) (length before)) (1- beg)))
           (plist-put last :ins (concat before new))
           (when gaps
             (plist-put last :gaps (vconcat (plist-get last :gaps) gaps))))
          ((< (length (purview--session-edits session)) purview--most-edits)
           (push (list :at (1- beg) :del old :ins new :by author :gaps gaps)
                 (purview--session-edits session)))
          (t (purview--restart session)))))

(defun purview--key-gaps (session beg end length)
  "Return for each character typed from BEG to END the time since the last.
It is in milliseconds, and known only for a single character that
replaces nothing, LENGTH being 0, and follows the last typed in SESSION."
  (let* ((now (float-time))
         (last (purview--session-last-typed session))
         (single (and (zerop length) (= end (1+ beg)))))
    (setf (purview--session-last-typed session) (and single (cons end now)))
    (if (and single (eq (car last) beg) (not executing-kbd-macro))
        (vector (max 0 (round (* 1000 (- now (cdr last))))))
      (make-vector (- end beg) nil))))

(defun purview--note-typing (session beg end)
  "Note in SESSION that the writer is at work from BEG to END."
  (purview--note-place session beg)
  (setf (purview--session-at session) end
        (purview--session-from session)
        (min beg (or (purview--session-from session) beg))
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
                   (skip-chars-forward "^ \t\n"
                                       (min (max at place)
                                            (+ (point) purview--longest-edit)))
                   (< (point) (max at place))))))
    (purview--leave-word session)))

(defun purview--note-pause (session)
  "Settle the waiting words of SESSION if the writer has paused."
  (let ((left (- (+ (purview--session-last-key session) purview-pause)
                 (float-time))))
    (cond ((> left 0) (purview--later session left #'purview--note-pause))
          ((purview--session-at session) (purview--word-due session 'pause)))))

;;;; After each command

(defun purview--after-command ()
  "Note where point has gone, and what has come into view."
  (setq purview--ended-command num-input-keys)
  (let ((session (purview--session)))
    (cl-callf min (purview--session-depth session) (recursion-depth))
    (purview--note-place session (point)))
  (purview--show-context)
  (purview--keep-announcing)
  (purview--look-soon))

(defun purview--after-key ()
  "Note any text that this key has shown not to be typing."
  (pcase-dolist (`(,beg . ,end) (purview--end-key))
    (purview--count-as-pasted (purview--session) beg end))
  (when purview--lost-track
    (setq purview--lost-track nil)
    (purview--restart (purview--session))))

(defun purview--look-soon (&rest _)
  "Plan to see to whatever is in view."
  (when purview--own-session
    (purview--later purview--own-session purview--look-delay #'purview--look)))

(defun purview--look (session)
  "See to whatever is in view in SESSION."
  (purview--prune-traces session)
  (purview--explain-mark)
  (purview--flush session))

(defun purview--after-save ()
  "Note that the text as it stands is saved, and so no longer to be changed."
  (purview--each-session-of-text
   (lambda (session) (setf (purview--session-unsaved-from session) nil)))
  (unless (equal purview--local-words (purview--read-local-words))
    (purview--distrust (purview--session))))

;;;; Finishing the last word

(defun purview--playing-macro-p ()
  "Return non-nil if the keys are those of a macro.
Corrections were held while it was recorded, so its later keys count on
the text as typed.  In a batch Emacs all keys come as a macro."
  (and executing-kbd-macro (not noninteractive)))

(defun purview--finish-typing (session)
  "Note in SESSION that the writer has left off at point."
  (when (purview--session-at session)
    (setf (purview--session-finished session) (point))
    (purview--leave-word session)))

(defun purview--correct-now (session)
  "Make the queued corrections of SESSION, although a command is running."
  ;; That command has asked for this, and it ends any cycle of the one before.
  (let ((purview--ended-command num-input-keys)
        (last-command nil))
    (purview--make-corrections session)))

(defun purview--settle (session patient)
  "Finish the typing of SESSION, and make its corrections now.
PATIENT is as for `purview--settled-p'."
  (purview--in-session session
    (purview--finish-typing session)
    (when (and (purview--session-unsaved-from session)
               (not (purview--playing-macro-p)))
      (purview--await-verdicts session patient)
      (let ((announced purview--announced))
        (purview--correct-now session)
        (unless (eq announced purview--announced)
          (run-at-time 0 nil #'purview--announce-again (current-buffer)))))))

;;;###autoload
(defun purview-settle (&rest _)
  "Take the word that is being typed as finished, and mend it now if need be.
This waits for at most `purview-settle-timeout'.  Add it to any hook
that runs before a buffer's text is sent somewhere."
  (when purview--own-session
    (with-demoted-errors "Error in Purview: %S"
      (purview--settle (purview--session) 'patient)))
  nil)

(defun purview--sending-hooks ()
  "Return the hooks that run before text is sent, each with `purview-settle'.
One that is not yet defined is left out.  To add to it would bind it,
and the value that the user has customized would then never be set."
  (mapcar (lambda (hook) (list hook #'purview-settle))
          (seq-filter #'boundp
                      '(message-send-hook
                        mail-send-hook mh-before-send-letter-hook
                        log-edit-done-hook org-capture-prepare-finalize-hook))))

(defun purview--settle-for-save ()
  "Settle the typing in this buffer, and in its indirect buffers.
A timer that saves does not show that the writer has finished a word."
  (unless (current-idle-time)
    (purview--each-session-of-text #'purview-settle)))

(defun purview--settle-insertion ()
  "Settle what was typed in the state of evil's that is ending.
A verdict that comes later can still be acted on, so the neural model is
not waited for."
  (when (and purview--own-session (not (purview--evil-word-goes-on-p)))
    (let ((purview-hold-variables
           (remq 'evil-replace-state-minor-mode purview-hold-variables))
          (purview--join-undo-step t))
      (with-demoted-errors "Error in Purview: %S"
        (purview--settle (purview--session) nil)))))

(provide 'purview-typing)
;;; purview-typing.el ends here
