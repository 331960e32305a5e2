;;; purview-secrets.el --- Encrypted buffers  -*- lexical-binding: t; -*-

;; SPDX-License-Identifier: MIT

;;; Commentary:

;; Nothing is learned from, or recorded of, text that was or will be
;; encrypted: a whole file, or an Org file with an entry for org-crypt.

;;; Code:

(require 'purview-search)

(defconst purview--encrypted-file
  "\\.\\(?:gpg\\|pgp\\|age\\|asc\\)\\(?:~\\|\\.~[0-9]+~\\)?\\'"
  "Matches the name of an encrypted file, or of its backup.")

(defun purview--secret-p ()
  "Return non-nil if this buffer's text was, or will be, encrypted."
  (let ((file (buffer-file-name (buffer-base-buffer))))
    (or (bound-and-true-p epa-file-encrypt-to)
        (and file (string-match-p purview--encrypted-file file))
        (and file (boundp 'epa-file-name-regexp)
             (string-match-p epa-file-name-regexp file))
        (and (derived-mode-p 'org-mode)
             (purview--ever-matched-p (purview--crypt-regexp))))))

(defun purview--crypt-regexp ()
  "Return a regexp for the tags and properties by which org-crypt picks entries.
If its matcher is more than a choice of names, that matches anything."
  (let ((matcher (or (bound-and-true-p org-crypt-tag-matcher) "crypt")))
    (if (string-match-p "[{/<>]\\|\\(?:\\`\\||\\)-\\|\\<\\(?:TODO\\|LEVEL\\)\\>"
                        matcher)
        ""
      (concat ":" (regexp-opt (split-string matcher "[^[:alnum:]_@#%]" t))
              ":"))))

(provide 'purview-secrets)
;;; purview-secrets.el ends here
