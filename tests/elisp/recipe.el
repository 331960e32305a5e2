;;; recipe.el --- Lays out a package as a MELPA recipe says  -*- lexical-binding: t; -*-

;; MELPA's own builder is in no registry that the tests can reach.  This knows
;; the two kinds of entry in :files that our recipe has.

(require 'package)

(defun recipe-copy (entries folder)
  "Copy ENTRIES into FOLDER.  Each is a wildcard, or a subfolder and entries."
  (make-directory folder t)
  (dolist (entry entries)
    (if (consp entry)
        (recipe-copy (cdr entry) (expand-file-name (car entry) folder))
      (dolist (file (or (file-expand-wildcards entry) (error "Nothing matches %s" entry)))
        (funcall (if (file-directory-p file) #'copy-directory #'copy-file)
                 file (expand-file-name (file-name-nondirectory file) folder))))))

(defun recipe-build (recipe folder)
  "Build the file RECIPE from the current directory, and return its tar file in FOLDER."
  (let* ((files (with-temp-buffer
                  (insert-file-contents recipe)
                  (plist-get (cdr (read (current-buffer))) :files)))
         (package (expand-file-name "purview-1" folder)))
    (recipe-copy files package)
    (with-temp-file (expand-file-name "purview-pkg.el" package)
      (insert ";; -*- no-byte-compile: t; lexical-binding: t -*-\n(define-package \"purview\" \"1\" \"Purview\" '((emacs \"28.1\")))"))
    (process-lines "tar" "-C" folder "-cf" (concat package ".tar") "purview-1")
    (concat package ".tar")))
