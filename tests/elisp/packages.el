;;; packages.el --- The Lisp packages that the tests and the lint use  -*- lexical-binding: t; -*-

(require 'package)

(defconst test-packages '(evil markdown-mode package-lint use-package))

(setq package-user-dir (expand-file-name "../../.cache/elpa" (file-name-directory load-file-name)))
(add-to-list 'package-directory-list "/usr/share/emacs/site-lisp/elpa")
(package-initialize)

(defun test-packages-install ()
  "Install what is missing: from Debian as root, and otherwise from ELPA into the checkout's cache."
  (let ((missing (seq-remove #'package-installed-p test-packages)))
    (cond ((not missing))
          ((and (zerop (user-uid)) (executable-find "apt-get"))
           (let ((command (concat "apt-get update -qq && DEBIAN_FRONTEND=noninteractive "
                                  "apt-get install -qq -y --no-install-recommends "
                                  (mapconcat (lambda (name) (format "elpa-%s" name)) missing " "))))
             (unless (zerop (call-process-shell-command command))
               (error "This failed: %s" command))))
          (t (package-refresh-contents)
             (mapc #'package-install missing)))))
