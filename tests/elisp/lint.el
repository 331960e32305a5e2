;;; lint.el --- Byte-compile, checkdoc and package-lint; any warning fails  -*- lexical-binding: t; -*-

(require 'bytecomp)
(require 'checkdoc)
(require 'package-lint)

(setq package-lint-main-file (expand-file-name "elisp/purview.el"))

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
      (checkdoc-current-buffer t)
      (goto-char (point-min))
      (while (re-search-forward "^.\\{81\\}" nil t)
        (message "%s:%d: Longer than 80 columns" file (line-number-at-pos))
        (setq failed t))
      (pcase-dolist (`(,line ,_ ,_ ,text) (package-lint-buffer))
        ;; Debian's package-lint is older than Emacs 28.1, and takes it for unreleased.
        (unless (and (string-match-p "uninstallable in all released" text) (not (package-installed-p 'package-lint '(0 17))))
          (message "%s:%d: %s" file line text)
          (setq failed t)))))
  (delete-directory scratch t)
  (kill-emacs (if failed 1 0)))
