;;; purview-minibuffer.el --- The prompt  -*- lexical-binding: t; -*-

;; SPDX-License-Identifier: MIT

;;; Commentary:

;; The prompt lists suggestions and actions, each with a key, and also takes any
;; text.  A completion front end may return a candidate that matches the typed
;; text instead of that text.  So the input is tracked here, and comes first.

;;; Code:

(require 'cl-lib)
(require 'seq)
(require 'subr-x)
(require 'purview-marks)

(cl-defstruct (purview--action
               (:constructor purview--action (key label run &optional settles))
               (:copier nil))
  "A choice other than a replacement.
KEY is in the form that `kbd' reads, LABEL is shown, and RUN is called.
If it also settles other verdicts, SETTLES is the predicate for those."
  key label run settles)

(defvar purview--prompt-input nil
  "The text typed at the prompt, or the value picked by a key, or nil.
It is nil if the user has since moved the front end's selection.")

(defvar purview--no-history nil
  "A history list that is thrown away.  Helm does not accept t for no history.")

(cl-defstruct (purview--item (:constructor purview--item (text key value))
                             (:type list) (:copier nil))
  "An item in the prompt's list.  It begins with its TEXT, so `assoc' finds it.
KEY picks it, and VALUE is a replacement or a `purview--action'."
  text key value)

(defun purview--prompt-items (suggestions actions)
  "Return the prompt's items for SUGGESTIONS and ACTIONS."
  (nconc (seq-mapn (lambda (text digit)
                     (purview--item text (string digit) text))
                   suggestions "123456789")
         (mapcar (lambda (action)
                   (purview--item (format "[%s]"
                                          (purview--action-label action))
                                  (purview--action-key action)
                                  action))
                 actions)))

(defun purview--prompt-map (items)
  "Return a keymap in which each of ITEMS has its key.
A character picks one only at an empty prompt."
  (let ((map (make-sparse-keymap)))
    (define-key map " " #'self-insert-command)
    (define-key map "?" #'self-insert-command)
    (pcase-dolist (`(,_ ,key ,value) items)
      (define-key map (kbd key)
        (lambda ()
          (interactive)
          (if (and (length= key 1) (< (minibuffer-prompt-end)
                                      (line-end-position)))
              (self-insert-command 1)
            (setq purview--prompt-input value)
            (exit-minibuffer)))))
    map))

(defun purview--prompt-text ()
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

(defun purview--completion-table (items)
  "Return a completion table of ITEMS.
Once there is text at the prompt, the table has that text and no actions."
  (let ((key-of (lambda (text)
                  (let ((key (purview--item-key (assoc text items))))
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
        (complete-with-action action (purview--completion-candidates items)
                              string predicate)))))

(defun purview--completion-candidates (items)
  "Return the texts to offer from ITEMS, given what is at the prompt."
  (let ((typed (purview--prompt-text)))
    (if (and typed (not (assoc typed items)))
        (cons typed
              (seq-filter #'stringp (mapcar #'purview--item-value items)))
      (mapcar #'purview--item-text items))))

(defun purview--prepare-prompt (items)
  "Set the minibuffer up for ITEMS."
  (use-local-map (make-composed-keymap (purview--prompt-map items)
                                       (current-local-map)))
  (let (before)
    (add-hook 'post-command-hook
              (lambda ()
                ;; A command that moves neither text nor point moves the
                ;; front end's selection, which is then what is meant.
                (let ((now (cons (purview--prompt-text) (point))))
                  (setq purview--prompt-input
                        (unless (equal now before) (car now)))
                  (setq before now)))
              nil t))
  (when (and (eq completing-read-function #'completing-read-default)
             (not (seq-some (lambda (mode)
                              (and (boundp mode) (symbol-value mode)))
                            '(vertico-mode icomplete-mode mct-mode))))
    (let ((inhibit-message t))
      (minibuffer-completion-help))))

(defun purview--read-choice (prompt suggestions actions)
  "With PROMPT, ask for one of SUGGESTIONS or ACTIONS, or for any other text."
  (let* ((items (purview--prompt-items suggestions actions))
         (purview--prompt-input nil)
         (purview--no-history nil)
         (completed
          (minibuffer-with-setup-hook
              (:append (lambda () (purview--prepare-prompt items)))
            (completing-read (format-prompt
                              "%s" (and suggestions
                                        (purview--one-line (car suggestions)))
                              prompt)
                             (purview--completion-table items)
                             nil nil nil 'purview--no-history
                             (car suggestions))))
         (answer (or (unless (mouse-event-p last-input-event)
                       purview--prompt-input)
                     (substring-no-properties completed))))
    (or (purview--item-value (assoc answer items)) answer)))

(provide 'purview-minibuffer)
;;; purview-minibuffer.el ends here
