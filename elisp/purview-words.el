;;; purview-words.el --- Saved words and dialect  -*- lexical-binding: t; -*-

;; SPDX-License-Identifier: MIT

;;; Commentary:

;; The commands that change what counts as correct: saving and removing
;; words, forgetting habits, switching the dialect, and checking afresh.
;; A habit is what the daemon has learned about one typo: how the user
;; corrects it, or that they reject its correction.

;;; Code:

(require 'json)
(require 'seq)
(require 'subr-x)
(require 'purview-buffer)
(require 'purview-echo)
(require 'purview-events)
(require 'purview-ignored)
(require 'purview-marks)
(require 'purview-typing)

(declare-function ispell-add-per-file-word-list "ispell" (word))
(declare-function project-root "project" (project))

(defconst purview--dialects
  '("en_US" "en_GB" "en_GB-ise" "en_GB-ize" "en_CA" "en_AU")
  "The dialects that the daemon knows.")

(defun purview--recheck-all ()
  "Have every buffer checked again."
  (purview--each-session (lambda (session)
                           (purview--invalidate session)
                           (purview--schedule-refresh))))

;;;###autoload
(defun purview-recheck ()
  "Check this buffer afresh, forgetting what was ignored or learned in it."
  (interactive)
  (purview--require-mode)
  (save-restriction
    (widen)
    (purview--end-session)
    (purview--unmark (point-min) (point-max))
    (purview--unignore (point-min) (point-max)))
  (purview--store-ignored)
  (purview--read-local-words)
  (purview--current-session)
  (purview--schedule-refresh))

;;;; Correcting, or only marking

(defvar-local purview--auto-before nil
  "The level of `purview-auto' that `purview-toggle-correcting' switched off.")

;;;###autoload
(defun purview-toggle-correcting ()
  "Switch between correcting typos in this buffer and only marking them."
  (interactive)
  (purview--require-mode)
  ;; The level may come from a settings file, which only the daemon reads.
  (let* ((purview-hold-functions '(always))
         (reply (purview--request-and-wait :type 'keystroke))
         (level (intern (plist-get reply :auto))))
    (if (eq level 'off)
        (setq-local purview-auto (or purview--auto-before 'slips))
      (setq purview--auto-before level)
      (setq-local purview-auto 'off))
    (setf (purview--session-queued purview--session) nil
          (purview--session-correct-from purview--session) nil))
  (force-mode-line-update)
  (message (if (eq purview-auto 'off)
               "Typos are only marked in this buffer"
             "Typos are corrected in this buffer")))

;;;; Words

(defun purview--save-word (word scope)
  "Accept WORD from now on, within SCOPE."
  (pcase scope
    ('session (push word purview--temporary-words))
    ('file (require 'ispell)
           (save-restriction
             (widen)
             (let ((purview--author 'paste))
               (ispell-add-per-file-word-list word)))
           (purview--read-local-words))
    (_ (purview--request-and-wait :type 'add-word :word word :scope scope)))
  (purview--recheck-all))

(defun purview--saved-words ()
  "Return the words that are saved for this buffer, as (WORD . SCOPE)."
  (mapcan (lambda (scope)
            (mapcar (lambda (word) (cons word scope))
                    (pcase scope
                      ('session purview--temporary-words)
                      ('file (purview--read-local-words))
                      (_ (plist-get (purview--request-and-wait :type 'list-words
                                                               :scope scope)
                                    :words)))))
          `(session file ,@(and (purview--directory) '(directory)) user)))

(defun purview--remove-local-word (word)
  "Delete WORD from this buffer's LocalWords lines."
  (let ((listed (concat "LocalWords:.*?\\([ \t]+" (regexp-quote word)
                        "\\)\\(?:[ \t]\\|$\\)"))
        (purview--author 'paste)
        case-fold-search)
    (save-excursion
      (save-restriction
        (widen)
        (goto-char (point-min))
        (while (re-search-forward listed nil t)
          (replace-match "" t t nil 1)
          (forward-line 0)))))
  (purview--read-local-words))

(defun purview--read-saved-word ()
  "Ask for one of the saved words."
  (purview--require-mode)
  (let* ((saved (or (purview--saved-words) (user-error "No word is saved")))
         (at-point (car (assoc-string (or (current-word t t) "") saved t))))
    (completing-read (format-prompt "Remove the word" at-point)
                     saved nil t nil nil at-point)))

;;;###autoload
(defun purview-remove-word (word)
  "Stop accepting WORD, wherever it is saved for this buffer."
  (interactive (list (purview--read-saved-word)))
  (purview--require-mode)
  (let ((scopes (delete-dups
                 (mapcar #'cdr (seq-filter (lambda (saved)
                                             (equal (car saved) word))
                                           (purview--saved-words))))))
    (dolist (scope (or scopes (user-error "\"%s\" is not a saved word" word)))
      (pcase scope
        ('session (setq purview--temporary-words
                        (delete word purview--temporary-words)))
        ('file (purview--remove-local-word word))
        (_ (purview--request-and-wait :type 'remove-word
                                      :word word :scope scope))))
    (purview--recheck-all)
    (message "Removed \"%s\" (%s)" word (mapconcat #'symbol-name scopes ", "))))

;;;; Habits

(defun purview--run-habits (&rest arguments)
  "Run \"purview habits\" with ARGUMENTS, and return the lines that it prints."
  (with-temp-buffer
    (let* ((default-directory "/")
           (coding-system-for-read 'utf-8)
           (status (apply #'call-process (purview--executable) nil t nil
                          "habits" arguments)))
      (unless (eql status 0)
        (user-error "%s" (string-trim (buffer-string))))
      (split-string (buffer-string) "\n" t))))

(defun purview--read-habit ()
  "Ask for one of the typos for which a habit has been learned."
  (let* ((typos (mapcar (lambda (line)
                          (alist-get 'wrong (json-read-from-string line)))
                        (purview--run-habits "list" "--json")))
         (default (car (member purview--last-rejected typos))))
    (unless typos
      (user-error "No habit has been learned"))
    (completing-read (format-prompt "Forget the habit" default)
                     typos nil t nil nil default)))

;;;###autoload
(defun purview-forget-habit (typo)
  "Forget what has been learned about TYPO.
If you have rejected its correction, that is made again from now on."
  (interactive (list (purview--read-habit)))
  (purview--run-habits "forget" "--" typo)
  (purview--recheck-all)
  (message "Forgot \"%s\"" typo))

;;;; The dialect

(defun purview--read-dialect ()
  "Ask for a dialect, and for where to keep it."
  (purview--require-mode)
  (list (completing-read "Dialect: " purview--dialects nil t)
        (intern (cadr (read-multiple-choice
                       "Keep it for"
                       `((?b "buffer" "until this buffer is killed")
                         (?f "file" "as a variable at the end of this file")
                         ,@(when (purview--directory)
                             '((?p "project" "in .purview.toml")))))))))

(defun purview--project-root ()
  "Return the top folder of this buffer's project, or nil."
  (when-let* ((project (project-current)))
    (expand-file-name (project-root project))))

;;;###autoload
(defun purview-switch-dialect (dialect &optional scope)
  "Check this buffer in DIALECT.
If SCOPE is `file' or `project', also save the dialect for that."
  (interactive (purview--read-dialect))
  (purview--require-mode)
  ;; This fails for an unknown dialect, before it is saved anywhere.
  (let ((purview-dialect dialect))
    (purview--request-and-wait :type 'keystroke))
  (pcase scope
    ('file (let ((purview--author 'paste))
             (save-excursion
               (save-restriction
                 (add-file-local-variable 'purview-dialect dialect)))))
    ('project (let ((reply (purview--request-and-wait
                            :type 'save-dialect :dialect dialect
                            :project (purview--project-root))))
                (message "Saved in %s" (plist-get reply :file)))))
  (setq-local purview-dialect dialect))

(provide 'purview-words)
;;; purview-words.el ends here
