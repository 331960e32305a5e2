;;; purview-secrets.el --- Which buffers hold secrets  -*- lexical-binding: t; -*-

;; SPDX-License-Identifier: MIT

;;; Commentary:

;; Nothing is learned from, or recorded of, text that was or will be
;; encrypted: a whole file, or an Org file with an entry for org-crypt.

;;; Code:

(require 'subr-x)

(defconst purview--encrypted-file
  "\\.\\(?:gpg\\|pgp\\|age\\|asc\\)\\(?:~\\|\\.~[0-9]+~\\)?\\'"
  "Matches the name of an encrypted file, or of its backup.")

(defconst purview--longest-tag 80 "How far from an edit a tag may reach.")

(defvar-local purview--crypt-found nil
  "Whether this Org buffer has ever had an entry for org-crypt.")

(defvar-local purview--crypt-search nil
  "What all of this buffer has been searched for, and its size then.
The value is (REGEXP . SIZE).")

(defun purview--secret-p ()
  "Return non-nil if this buffer's text was, or will be, encrypted."
  (let ((file (buffer-file-name (buffer-base-buffer))))
    (or (bound-and-true-p epa-file-encrypt-to)
        (and file (string-match-p purview--encrypted-file file))
        (and file (boundp 'epa-file-name-regexp)
             (string-match-p epa-file-name-regexp file))
        (and (derived-mode-p 'org-mode) (purview--crypt-entry-p)))))

(defun purview--crypt-regexp ()
  "Return a regexp for the tags and properties by which org-crypt picks entries.
If its matcher is more than a choice of names, that matches anything."
  (let ((matcher (or (bound-and-true-p org-crypt-tag-matcher) "crypt")))
    (if (string-match-p "[{/<>]\\|\\(?:\\`\\||\\)-\\|\\<\\(?:TODO\\|LEVEL\\)\\>"
                        matcher)
        ""
      (concat ":" (regexp-opt (split-string matcher "[^[:alnum:]_@#%]" t))
              ":"))))

(defun purview--crypt-entry-p ()
  "Return non-nil if this Org buffer has an entry for org-crypt.
All of it is searched once, and after that only what is edited."
  (let ((wanted (cons (purview--crypt-regexp) (buffer-size))))
    (unless (or purview--crypt-found (equal wanted purview--crypt-search))
      (setq purview--crypt-search wanted)
      (add-hook 'after-change-functions #'purview--search-edit-for-crypt nil t)
      (purview--search-for-crypt 1 (1+ (buffer-size))))
    purview--crypt-found))

(defun purview--search-edit-for-crypt (beg end length)
  "Search around BEG to END, which has replaced LENGTH characters."
  (setcdr purview--crypt-search
          (+ (cdr purview--crypt-search) (- end beg length)))
  (purview--search-for-crypt (- beg purview--longest-tag)
                             (+ end purview--longest-tag)))

(defun purview--search-for-crypt (beg end)
  "Note whether BEG to END picks an entry for org-crypt."
  (save-excursion
    (save-restriction
      (widen)
      (goto-char beg)
      (let (case-fold-search)
        (when (save-match-data
                (re-search-forward (car purview--crypt-search)
                                   (min end (point-max)) t))
          (setq purview--crypt-found t))))))

(provide 'purview-secrets)
;;; purview-secrets.el ends here
