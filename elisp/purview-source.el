;;; purview-source.el --- The program's source  -*- lexical-binding: t; -*-

;; SPDX-License-Identifier: MIT

;;; Commentary:

;; The program is built from the source that this Lisp came with, and
;; never fetched by name, so that the two always match.

;;; Code:

(require 'seq)

(defconst purview--lisp-folder
  (file-name-directory (or load-file-name buffer-file-name))
  "The folder that this Lisp was loaded from.")

(defun purview--source-p (folder)
  "Return non-nil if the program can be built from FOLDER."
  (and (file-exists-p (expand-file-name "pyproject.toml" folder))
       (file-directory-p (expand-file-name "daemon/purview" folder))))

(defun purview--source ()
  "Return the folder of the source that this Lisp came with, or nil."
  (let ((folder (file-name-directory
                 (file-truename (expand-file-name "purview-source.el"
                                                  purview--lisp-folder)))))
    (seq-find #'purview--source-p
              (mapcar (lambda (place) (expand-file-name place folder))
                      ;; A checkout; a package from the MELPA recipe; and
                      ;; straight or Elpaca, if they copy rather than link.
                      '("../" ".program/" "../../repos/purview/"
                        "../../sources/purview/")))))

(defun purview--source-files (source)
  "Return the files in SOURCE that the program is made of."
  (cons (expand-file-name "pyproject.toml" source)
        (seq-mapcat (lambda (part)
                      (directory-files-recursively
                       (expand-file-name part source) "" nil
                       (lambda (folder)
                         (not (string-suffix-p "/__pycache__" folder)))))
                    '("daemon" "lexicon"))))

(defun purview--fingerprint (source)
  "Return a string that is another once a file in SOURCE has been changed."
  (md5 (mapconcat (lambda (file)
                    (let ((attributes (file-attributes file)))
                      (format "%s %s %s" file (file-attribute-size attributes)
                              (float-time (file-attribute-modification-time
                                           attributes)))))
                  (purview--source-files source) "\n")
       nil nil 'utf-8-emacs))

(provide 'purview-source)
;;; purview-source.el ends here
