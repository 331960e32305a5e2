;;; purview-prompt.el --- Asking for a correction  -*- lexical-binding: t; -*-

;; SPDX-License-Identifier: MIT

;;; Commentary:

;; The prompt lists suggestions and actions, each with a key, and also takes
;; any text.  Completion front ends would rather return a candidate that
;; matches the text, so what was typed is watched here, and wins.

;;; Code:

(require 'cl-lib)
(require 'seq)
(require 'subr-x)

(cl-defstruct (purview--action (:constructor purview--action (key label run))
                               (:copier nil))
  "A choice other than a replacement.  KEY is in the form that `kbd' reads."
  key label run)

(defvar purview--answer nil
  "What has been typed or picked by a key at the prompt, if that came last.")

(defvar purview--no-history nil
  "A history that is thrown away.  Helm does not take t for none.")

(cl-defstruct (purview--choice (:constructor purview--choice (text key value))
                               (:type list) (:copier nil))
  "A line of the prompt's list.  It begins with its TEXT, so `assoc' finds it."
  text key value)

(defun purview--choices (suggestions actions)
  "Return SUGGESTIONS and ACTIONS as a list of choices."
  (nconc (seq-mapn (lambda (text digit)
                     (purview--choice text (string digit) text))
                   suggestions "123456789")
         (mapcar (lambda (action)
                   (purview--choice (format "[%s]"
                                            (purview--action-label action))
                                    (purview--action-key action)
                                    action))
                 actions)))

(defun purview--choice-map (choices)
  "Return a keymap in which each of CHOICES has its key.
A character picks one only at an empty prompt."
  (let ((map (make-sparse-keymap)))
    (define-key map " " #'self-insert-command)
    (define-key map "?" #'self-insert-command)
    (pcase-dolist (`(,_ ,key ,value) choices)
      (define-key map (kbd key)
                  (lambda ()
                    (interactive)
                    (if (and (length= key 1) (< (minibuffer-prompt-end)
                                                (line-end-position)))
                        (self-insert-command 1)
                      (setq purview--answer value)
                      (exit-minibuffer)))))
    map))

(defun purview--typed ()
  "Return the text at the prompt, or nil if there is none."
  (when-let* ((window (active-minibuffer-window)))
    (with-current-buffer (window-buffer window)
      (let ((text (buffer-substring-no-properties (minibuffer-prompt-end)
                                                  (save-excursion
                                                    (goto-char (point-min))
                                                    (forward-line)
                                                    (point)))))
        (unless (string-empty-p (setq text (string-remove-suffix "\n" text)))
          text)))))

(defun purview--choice-table (choices)
  "Return a completion table of CHOICES.
Once there is text at the prompt, it has that text and no action."
  (let ((key-of (lambda (text)
                  (let ((key (purview--choice-key (assoc text choices))))
                    (propertize (format "%s " (or key " "))
                                'face 'help-key-binding)))))
    (lambda (string predicate action)
      (if (eq action 'metadata)
          `(metadata
            (category . purview)
            (display-sort-function . identity)
            (cycle-sort-function . identity)
            (affixation-function
             . ,(lambda (texts)
                  (mapcar (lambda (text) (list text (funcall key-of text) ""))
                          texts))))
        (complete-with-action action (purview--offered choices)
                              string predicate)))))

(defun purview--offered (choices)
  "Return the texts among CHOICES that go with what is at the prompt."
  (let ((typed (purview--typed)))
    (if (and typed (not (assoc typed choices)))
        (cons typed
              (seq-filter #'stringp (mapcar #'purview--choice-value choices)))
      (mapcar #'purview--choice-text choices))))

(defun purview--prepare-prompt (choices)
  "Set the minibuffer up for CHOICES."
  (use-local-map (make-composed-keymap (purview--choice-map choices)
                                       (current-local-map)))
  (let (before)
    (add-hook 'post-command-hook
              (lambda ()
                ;; A command that moves neither text nor point moves the
                ;; front end's selection, which is then what is meant.
                (let ((now (cons (purview--typed) (point))))
                  (setq purview--answer (unless (equal now before) (car now))
                        before now)))
              nil t))
  (when (and (eq completing-read-function #'completing-read-default)
             (not (seq-some (lambda (mode)
                              (and (boundp mode) (symbol-value mode)))
                            '(vertico-mode icomplete-mode mct-mode))))
    (let ((inhibit-message t))
      (minibuffer-completion-help))))

(defun purview--read-choice (prompt suggestions actions)
  "With PROMPT, ask for one of SUGGESTIONS or ACTIONS, or for any other text."
  (let* ((choices (purview--choices suggestions actions))
         (purview--answer nil)
         (purview--no-history nil)
         (completed
          (minibuffer-with-setup-hook
              (:append (lambda () (purview--prepare-prompt choices)))
            (completing-read (format-prompt "%s" (car suggestions) prompt)
                             (purview--choice-table choices)
                             nil nil nil 'purview--no-history
                             (car suggestions))))
         (answer (or (unless (mouse-event-p last-input-event) purview--answer)
                     (substring-no-properties completed))))
    (or (purview--choice-value (assoc answer choices)) answer)))

(provide 'purview-prompt)
;;; purview-prompt.el ends here
