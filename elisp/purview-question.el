;;; purview-question.el --- What to install  -*- lexical-binding: t; -*-

;; SPDX-License-Identifier: MIT

;;; Commentary:

;; The one question.  It may come up just as the writer begins to type,
;; so only a whole word and RET answer it, and any other keys close it
;; and go where they were meant to.

;;; Code:

(require 'seq)
(require 'purview-program)
(require 'purview-sizes)
(require 'purview-source)

(defun purview--answer-line (answer what parts)
  "Return the line for ANSWER, with WHAT it gives and the size of its PARTS."
  (format "  %-6s %s: about %d MB to download, %d MB of disk\n"
          answer what (purview--megabytes :download parts)
          (purview--megabytes :disk parts)))

(defun purview--program-question ()
  "Return the question about installing the program and the model."
  (concat "Purview can install its program, privately and in the background.\n"
          (purview--answer-line "yes" "with the language model"
                                '(program packages model))
          (purview--answer-line "small" "without it, mending less" '(program))
          (and (purview--find-program "uv")
               "uv will also download a Python, if it finds none that suits.\n")
          "Install it? (yes, small or no) "))

(defun purview--model-question ()
  "Return the question about installing the model alone."
  (concat "Purview can install its model, in the background.\n"
          (purview--answer-line "yes" "the language model" '(model))
          "Install it? (yes or no) "))

(defun purview--answering-p (answers)
  "Return non-nil if the key just pressed is part of giving one of ANSWERS."
  (let ((typed (minibuffer-contents-no-properties))
        (keys (this-single-command-keys)))
    (pcase (and (length= keys 1) (aref keys 0))
      (?\C-g t)
      ((or ?\r 'return ?\d 'backspace) (not (equal typed "")))
      ((and (pred characterp) key)
       (try-completion (concat typed (string key)) answers)))))

(defun purview--step-aside (answers)
  "Close the question and hand back its keys, unless they begin one of ANSWERS."
  (unless (purview--answering-p answers)
    (setq unread-command-events (append (minibuffer-contents-no-properties)
                                        (this-single-command-keys)
                                        unread-command-events))
    (throw 'purview--unanswered nil)))

(defun purview--read-answer (question answers unbidden)
  "Ask QUESTION until one of ANSWERS is given, and return that as a symbol.
If the question is UNBIDDEN, return nil at a key that is not for it."
  (let ((max-mini-window-height 0.5)
        (resize-mini-windows t)
        (completion-ignore-case nil)
        answer)
    (catch 'purview--unanswered
      (while (not (member answer answers))
        (minibuffer-with-setup-hook
            (lambda ()
              (when unbidden
                (add-hook 'pre-command-hook
                          (lambda () (purview--step-aside answers)) -90 t)))
          (setq answer (read-from-minibuffer
                        (if answer
                            (concat question "Type the whole word: ")
                          question)
                        nil nil nil t))))
      (intern answer))))

(defun purview--ask-what-to-install (&optional unbidden)
  "Say what would be downloaded, and return `yes', `small' or `no'.
If the question is UNBIDDEN, return nil when the user goes on working."
  (if (purview--source)
      (purview--read-answer (purview--program-question) '("yes" "small" "no")
                            unbidden)
    (purview--read-answer (purview--model-question) '("yes" "no") unbidden)))

(provide 'purview-question)
;;; purview-question.el ends here
