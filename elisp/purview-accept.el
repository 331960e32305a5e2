;;; purview-accept.el --- Accepting a suggestion  -*- lexical-binding: t; -*-

;; SPDX-License-Identifier: MIT

;;; Commentary:

;; `purview-accept' applies a suggestion with no prompt, and cycles through
;; the others when it is repeated.  Until another command ends the cycle, the
;; choice is pending and nothing is sent to the daemon.  So the daemon cannot
;; mark or correct the word meanwhile, nor learn from a suggestion that the
;; user only cycled past.

;;; Code:

(require 'cl-lib)
(require 'seq)
(require 'subr-x)
(require 'purview-autocorrect)
(require 'purview-buffer)
(require 'purview-echo)
(require 'purview-events)
(require 'purview-marks)
(require 'purview-typing)

(defvar purview--accepting-session nil
  "The session in which `purview-accept' has left choices pending.")

(defvar purview--accepting-key nil
  "The value of `num-input-keys' when `purview-accept' last ran.")

(defvar purview--cycle-state nil
  "The value of `purview--text-state' after the last step of the cycle.
A repeat continues the cycle only if that is still the same.")

(defun purview--text-state ()
  "Return a value that identifies the buffer, the state of its text, and point."
  (list (current-buffer) (buffer-chars-modified-tick) (point)))

;;;; Finding the marks

(defun purview--await-marks (session beg end)
  "Wait briefly for the verdicts of SESSION from BEG to END.
If the user is in a word that more letters could put right, and there is a
recent mark, leave that word unfinished.  The command is then meant for
the mark."
  ;; If the word were corrected now, the command would go to an earlier mark.
  (let ((purview-hold-functions '(always)))
    (purview--in-session session
      (when (purview--await-verdicts session nil beg end)
        (when (purview--typing-at-point-p)
          (purview--queue-word-event session 'pause))
        (when (and (purview--await-verdicts session nil)
                   (not (purview--recent-mark)))
          (purview--finish-typing session)
          (purview--await-verdicts session 'wait-for-model))))))

(defun purview--mark-to-accept (session)
  "Return the mark in SESSION to accept, or signal why there is none."
  (purview--await-marks session (purview--start-of-view) (point))
  (let* ((mark (or (purview--recent-mark)
                   (and (not (purview--verdicts-received-p session nil))
                        (user-error "Purview has no verdict yet"))
                   (car (purview--marks-before-point (purview--start-of-view)))
                   (user-error "No mark in view before point")))
         (text (plist-get (overlay-get mark 'purview) :text)))
    (cond ((purview--acceptable-p mark) mark)
          ((purview--suggestions (overlay-get mark 'purview))
           (user-error "\"%s\" is read-only" text))
          (t (user-error "No suggestion for \"%s\" (%s offers other choices)"
                         text
                         (substitute-command-keys "\\[purview-correct]"))))))

(defun purview--sentence-bounds ()
  "Return (BEG . END) of the sentence at point, or of one that has just ended."
  (save-excursion
    (if (looking-at-p "[^ \t\n]")
        (forward-char)
      (skip-chars-backward " \t\n"))
    (let ((place (point))
          (sentence-end-double-space nil))
      (ignore-errors (backward-sentence))
      (cons (point) (progn (ignore-errors (forward-sentence))
                           (max place (point)))))))

(defun purview--sentence-marks (session)
  "Return each mark in SESSION that can be accepted in the sentence at point."
  (let* ((bounds (purview--sentence-bounds))
         (beg (max (car bounds) (purview--start-of-view)))
         (end (max beg (min (cdr bounds)
                            (+ (point) purview--max-range)))))
    (purview--await-marks session beg end)
    (or (seq-filter #'purview--acceptable-p (purview--marks beg end))
        (user-error (if (purview--verdicts-received-p session nil)
                        "No suggestion in this sentence"
                      "Purview has no verdict yet")))))

;;;; Changing the text

(defun purview--begin-choices (session marks)
  "Give SESSION a new list of pending choices, and return it.
There is one for each of MARKS."
  (dolist (mark marks)
    (purview--unqueue session (lambda (beg _) (= beg (overlay-start mark)))))
  (let ((choices
         (mapcar (lambda (mark)
                   (let ((verdict (overlay-get mark 'purview)))
                     (purview--pending-choice
                      (copy-marker (overlay-start mark))
                      (cons (plist-get verdict :text)
                            (purview--suggestions verdict)))))
                 marks)))
    ;; Make the other queued corrections now, or they would wait for the cycle.
    (purview--in-session session (purview--correct-now session))
    (add-hook 'post-command-hook #'purview--end-cycle-after-command)
    (setq purview--accepting-session session)
    (setf (purview--session-pending session) choices)))

(defun purview--advance-choice (choice)
  "Replace the text of the pending CHOICE with the next in its cycle."
  (let* ((beg (marker-position (purview--pending-choice-beg choice)))
         (old (purview--choice-text-at choice 0))
         (new (purview--choice-text-at choice 1))
         (end (+ beg (length old)))
         (offset (- (point) beg)))
    (unless (purview--text-equal-p beg end old)
      (user-error "The text has changed"))
    (purview--unignore beg end)
    (purview--unmark beg end)
    ;; Not `chosen', which would teach a habit at once.
    (purview--replace beg end new 'paste)
    (purview--evil-record #'purview--repeat-choice (- offset) old new)
    (when (< 0 offset (length old))
      (goto-char (+ beg (min offset (max 0 (1- (length new)))))))
    (cl-incf (purview--pending-choice-index choice))
    (when (equal new (purview--choice-typed choice))
      (purview--ignore beg (+ beg (length new))))))

(defun purview--end-cycle ()
  "Confirm the choices that `purview-accept' has left pending, if any."
  (remove-hook 'post-command-hook #'purview--end-cycle-after-command)
  (when-let* ((session purview--accepting-session))
    (setq purview--accepting-session nil)
    (purview--in-session session (purview--confirm-choices session))))

(defun purview--end-cycle-after-command ()
  "End the cycle if a command other than `purview-accept' has run.
Commands in the minibuffer do not count, since the user may be typing that
command's name."
  (unless (or (not this-command) (minibufferp)
              (eql purview--accepting-key num-input-keys))
    (purview--end-cycle)))

;;;; The command

(defun purview--describe-choice (choice)
  "Describe the change that the pending CHOICE has made."
  (purview--describe-change (purview--choice-typed choice)
                            (purview--choice-text-at choice 0)))

(defun purview--cycle (choice)
  "Put in the next text of the pending CHOICE, and say what comes after it."
  (purview--advance-choice choice)
  (setq purview--cycle-state (purview--text-state))
  (let ((typed (purview--choice-typed choice))
        (next (purview--choice-text-at choice 1)))
    (message "%s (%s again %s \"%s\")"
             (if (equal (purview--choice-text-at choice 0) typed)
                 (format "Put back \"%s\"" (purview--one-line typed))
               (purview--describe-choice choice))
             (substitute-command-keys "\\[purview-accept]")
             (if (equal next typed) "puts back" "gives")
             (purview--one-line next))))

(defun purview--accept-sentence (session)
  "Apply the first suggestion to each mark in the sentence at point in SESSION."
  (let ((choices (purview--begin-choices session
                                         (purview--sentence-marks session))))
    (purview--as-one-undo-step
     (lambda () (mapc #'purview--advance-choice choices)))
    (message "%s" (mapconcat #'purview--describe-choice choices ", "))))

;;;###autoload
(defun purview-accept (&optional sentence)
  "Apply the first suggestion to the nearest mark before point.
There is no prompt, and point stays where it is.  Repeat this for the
next suggestion, and at last for what was typed, which is then left
unmarked.  One undo takes back all of that.

With a prefix argument SENTENCE, apply the first suggestion to every
mark in the sentence, as one step of undo."
  (interactive "*P")
  (purview--require-mode)
  (setq purview--accepting-key num-input-keys)
  (let* ((session (purview--current-session))
         (repeated (and (not sentence)
                        (equal purview--cycle-state (purview--text-state))
                        (car (purview--session-pending session)))))
    (unless repeated
      (purview--end-cycle))
    (cond (repeated (let ((purview--join-undo-step t))
                      (purview--cycle repeated)))
          (sentence (purview--accept-sentence session))
          (t (purview--cycle
              (car (purview--begin-choices
                    session (list (purview--mark-to-accept session)))))))
    ;; This also updates Flymake's list.
    (purview--schedule session 0 #'purview--continue-sending)))

(provide 'purview-accept)
;;; purview-accept.el ends here
