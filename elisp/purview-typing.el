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
(require 'purview-edits)
(require 'purview-events)
(require 'purview-history)
(require 'purview-ignored)
(require 'purview-marks)
(require 'purview-markup)
(require 'purview-modes)
(require 'purview-pasting)
(require 'purview-spacing)

;;;; After each edit

(defun purview--before-change (beg end)
  "Note the text from BEG to END, which is about to change."
  (setf (purview--session-old-text (purview--current-session))
        (and (<= (- end beg) purview--max-old-text)
             (cons beg (buffer-substring-no-properties beg end)))))

(defun purview--after-change (beg end length)
  "Note that the text from BEG to END has replaced LENGTH characters."
  (let ((session purview--session)
        (size-before (- (buffer-size) (- end beg length)))
        (tick (buffer-chars-modified-tick)))
    (cond ((not (and session
                     (= (purview--session-text-size session) size-before)))
           ;; An earlier edit did not run the hooks, so start again.
           (purview--current-session))
          ;; A change to text properties runs this hook too, with the same tick.
          ((/= (purview--session-text-tick session) tick)
           (setf (purview--session-text-tick session) tick
                 (purview--session-text-size session) (buffer-size))
           (unless (purview--note-spacing session beg end length)
             (purview--note-edit session beg end length
                                 (purview--edit-author (- end beg))))))))

;;;; After each command

(defun purview--after-command ()
  "Note where point has gone, and what has come into view."
  (setq purview--ended-command num-input-keys)
  (let ((session (purview--current-session)))
    (cl-callf min (purview--session-key-depth session) (recursion-depth))
    (purview--finish-if-respaced session)
    (purview--leave-word-if-moved session (point)))
  (purview--show-context)
  (purview--show-echo-line)
  (purview--schedule-refresh))

(defun purview--after-key ()
  "Treat as pasted any text that this key has shown not to be typed."
  (pcase-dolist (`(,beg . ,end) (purview--end-key))
    (purview--count-as-pasted (purview--current-session) beg end))
  (when purview--too-many-insertions
    (setq purview--too-many-insertions nil)
    (purview--reset-session (purview--current-session))))

(defun purview--schedule-refresh (&rest _)
  "Schedule `purview--refresh-view' for this buffer."
  (when purview--session
    (purview--schedule purview--session purview--refresh-delay
                       #'purview--refresh-view)))

(defun purview--refresh-view (session)
  "Check the visible text of SESSION, and update the traces and the echo area."
  (purview--prune-traces session)
  (purview--count-marks)
  (purview--explain-mark)
  (purview--send-next session))

(defun purview--after-save ()
  "Note that the text is saved, and so must not be corrected automatically."
  (purview--each-session-of-text
   (lambda (session)
     (setf (purview--session-correct-from session) nil
           (purview--session-consistency-due session) t)))
  (purview--store-ignored)
  (unless (equal purview--local-words (purview--read-local-words))
    (purview--invalidate (purview--current-session))))

;;;; Finishing the last word

;; No key ends the last word before a save, a commit, the sending of a message,
;; or the end of an insertion in evil.  So there the word counts as finished,
;; and Purview waits briefly for its verdict.

(defun purview--playing-macro-p ()
  "Return non-nil if a keyboard macro is running, in an interactive Emacs.
Corrections were held while it was recorded, so its later keys rely on the
text as it was typed.  In a batch Emacs all keys come from a macro."
  (and executing-kbd-macro (not noninteractive)))

(defun purview--correct-now (session)
  "Make the queued corrections of SESSION, although a command is running."
  ;; The running command asked for this, so no command may hold it back.
  (let ((purview--ended-command num-input-keys)
        (last-command nil))
    (purview--make-corrections session)))

(defun purview--finish-and-correct (session wait-for-model)
  "Finish the word being typed in SESSION, and make the corrections now.
WAIT-FOR-MODEL is as for `purview--verdicts-received-p'."
  (purview--in-session session
    (purview--finish-typing session)
    (when (and (purview--session-correct-from session)
               (not (purview--playing-macro-p)))
      (purview--await-verdicts session wait-for-model)
      (let ((announced purview--announced))
        (purview--correct-now session)
        (unless (eq announced purview--announced)
          (run-at-time 0 nil #'purview--announce-again (current-buffer)))))))

;;;###autoload
(defun purview-settle (&rest _)
  "Take the word that is being typed as finished, and correct it if need be.
This waits for at most `purview-settle-timeout'.  Add it to any hook that
runs before a buffer's text is sent somewhere."
  (when purview--session
    (with-demoted-errors "Error in Purview: %S"
      (purview--finish-and-correct (purview--current-session) 'wait-for-model)))
  nil)

(defconst purview--message-hooks
  '(message-send-hook mail-send-hook mh-before-send-letter-hook
                      log-edit-done-hook)
  "The hooks that run before a mail or a commit message is sent.")

(defun purview--sending-hooks ()
  "Return the hooks that run before text is sent, each with `purview-settle'.
A hook that is not yet defined is left out.  Adding to it would bind it,
and the user's customized value would then never be set."
  (mapcar (lambda (hook) (list hook #'purview-settle))
          (seq-filter #'boundp (cons 'org-capture-prepare-finalize-hook
                                     purview--message-hooks))))

(defun purview--before-save ()
  "Call `purview-settle' in this buffer and in its indirect buffers.
Do nothing if a timer is saving, since the user may be in the middle of a
word."
  (unless (current-idle-time)
    (purview--each-session-of-text #'purview-settle)))

(defun purview--on-evil-insert-exit ()
  "Finish and correct the last word, on leaving evil's Insert or Replace state.
A later verdict can still be applied, so do not wait for the neural model."
  (when (and purview--session (not (purview--evil-word-continues-p)))
    (let ((purview-hold-variables
           (remq 'evil-replace-state-minor-mode purview-hold-variables))
          (purview--join-undo-step t))
      (with-demoted-errors "Error in Purview: %S"
        (purview--finish-and-correct (purview--current-session) nil)))))

(provide 'purview-typing)
;;; purview-typing.el ends here
