;;; purview-settle.el --- Finishing the last word  -*- lexical-binding: t; -*-

;; SPDX-License-Identifier: MIT

;;; Commentary:

;; No key ends the last word before a save, a commit, the sending of a
;; message, or the end of one of evil's insertions.  So there the typing is
;; settled: the word counts as finished, and its verdict is waited for.
;; These are the only hooks in which Purview waits, and the wait is short.

;;; Code:

(require 'seq)
(require 'purview-connection)
(require 'purview-echo)
(require 'purview-events)
(require 'purview-evil)
(require 'purview-holds)
(require 'purview-session)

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

(provide 'purview-settle)
;;; purview-settle.el ends here
