;;; purview-holds.el --- When corrections wait  -*- lexical-binding: t; -*-

;; SPDX-License-Identifier: MIT

;;; Commentary:

;; Corrections come from a timer, and can change the length of the text.
;; Whatever keeps plain positions meanwhile, as an open completion does,
;; would then act on the wrong place.  So corrections are held, as marks,
;; for as long as such a state lasts.

;;; Code:

(require 'seq)
(require 'purview-options)
(require 'purview-session)

(defcustom purview-hold-functions
  '(purview-hold-for-command
    purview-hold-for-completions
    purview-hold-for-variables
    purview-hold-for-repeat)
  "Functions that can hold automatic corrections back.
Each is called with no arguments in the buffer that would change.  While
one returns non-nil the slips are only marked, and it is asked again
after each command.  Add one for any state that keeps plain positions."
  :group 'purview
  :type 'hook)

(defcustom purview-hold-variables
  '(completion-in-region-mode completion-preview-active-mode
    company-candidates ac-completing
    isearch-mode defining-kbd-macro
    overriding-terminal-local-map overriding-local-map
    yas--active-snippets tempel--active
    multiple-cursors-mode evil-mc-cursor-list iedit-mode
    evil-replace-state-minor-mode)
  "Corrections are held while any of these variables is non-nil."
  :group 'purview
  :type '(repeat symbol))

(defcustom purview-hold-commands
  '(dabbrev-expand hippie-expand cycle-spacing yank-pop er/expand-region
    evil-complete-next evil-complete-previous
    evil-complete-next-line evil-complete-previous-line
    evil-paste-after evil-paste-before evil-visual-paste
    evil-paste-pop evil-paste-pop-next)
  "Corrections are held straight after these commands.
Each remembers positions for the command that may follow it."
  :group 'purview
  :type '(repeat symbol))

(defvar purview--ended-command nil
  "The value of `num-input-keys' when a command last ended in Purview's sight.")

(defun purview-hold-for-command ()
  "Return non-nil if a command is under way, and waiting.
That covers `query-replace', the minibuffer and any recursive edit.
Text that is typed while the command waits is not held by it, as the
typing itself moves the same positions."
  (or (> (recursion-depth)
         (if purview--own-session
             (purview--session-depth purview--own-session)
           0))
      (and real-this-command
           (not (eql purview--ended-command num-input-keys)))))

(defun purview-hold-for-completions ()
  "Return non-nil if a window lists completions for this buffer."
  (seq-some (lambda (window)
              (eq (current-buffer)
                  (buffer-local-value 'completion-reference-buffer
                                      (window-buffer window))))
            (window-list-1 nil 'no-minibuffer 'visible)))

(defun purview-hold-for-variables ()
  "Return the first of `purview-hold-variables' that is non-nil."
  (seq-find (lambda (variable) (and (boundp variable) (symbol-value variable)))
            purview-hold-variables))

(defun purview-hold-for-repeat ()
  "Return non-nil if the last command was among `purview-hold-commands'."
  (memq last-command purview-hold-commands))

(defun purview--holder ()
  "Return the first of `purview-hold-functions' to return non-nil.
One that fails counts too, as the text is then safe."
  (run-hook-wrapped 'purview-hold-functions
                    (lambda (function)
                      (and (condition-case nil
                               (save-excursion (funcall function))
                             (error t))
                           function))))

(provide 'purview-holds)
;;; purview-holds.el ends here
