;;; lint.el --- Byte-compile and checkdoc the Lisp; any warning fails  -*- lexical-binding: t; -*-

(require 'bytecomp)
(require 'checkdoc)

(let* ((scratch (make-temp-file "purview-lint" t))
       (byte-compile-error-on-warn t)
       (byte-compile-dest-file-function (lambda (file) (expand-file-name (file-name-nondirectory file) scratch)))
       (failed nil)
       (checkdoc-create-error-function
        (lambda (text start &rest _)
          (message "%s:%d: %s" buffer-file-name (line-number-at-pos start) text)
          (setq failed t)
          nil)))
  (dolist (file (directory-files "elisp" t "\\.el\\'"))
    (unless (byte-compile-file file)
      (setq failed t))
    (with-current-buffer (find-file-noselect file)
      (checkdoc-current-buffer t)))
  (delete-directory scratch t)
  (kill-emacs (if failed 1 0)))
