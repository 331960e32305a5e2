;;; packages.el --- The Lisp packages that the tests and the lint use  -*- lexical-binding: t; -*-

(require 'package)

(defconst test-packages
  '(auctex company eglot evil helm ivy markdown-mode package-lint
           use-package vertico with-editor yaml-mode yasnippet))

(defconst test-packages--site "/usr/share/emacs/site-lisp/"
  "Where Debian puts Lisp packages.")

(setq package-user-dir
      (expand-file-name "../../.cache/elpa"
                        (file-name-directory load-file-name)))
(add-to-list 'package-directory-list (concat test-packages--site "elpa"))
(package-initialize)

(defun test-packages--debian-auctex-p ()
  "Return non-nil if Debian's AUCTeX is here, which package.el does not see."
  (file-exists-p (concat test-packages--site "auctex.el")))

(defun test-packages-load-auctex ()
  "Make AUCTeX the mode for TeX files."
  (if (package-installed-p 'auctex)
      (require 'tex-site)
    (add-to-list 'load-path (concat test-packages--site "auctex"))
    (add-to-list 'load-path "/usr/share/auctex" t)
    (load (concat test-packages--site "tex-site.el") nil t)))

(defun test-packages--installed-p (name)
  "Return non-nil if the package NAME is installed."
  (or (package-installed-p name)
      (and (eq name 'auctex) (test-packages--debian-auctex-p))))

(defun test-packages--debian-name (name)
  "Return Debian's name for the package NAME."
  (if (eq name 'auctex) "auctex" (format "elpa-%s" name)))

(defun test-packages-install ()
  "Install what is missing.
As root that is from Debian, and otherwise from ELPA into the cache."
  (let ((missing (seq-remove #'test-packages--installed-p test-packages)))
    (cond ((not missing))
          ((and (zerop (user-uid)) (executable-find "apt-get"))
           (let ((command
                  (concat
                   "apt-get update -qq && DEBIAN_FRONTEND=noninteractive "
                   "apt-get install -qq -y --no-install-recommends "
                   (mapconcat #'test-packages--debian-name missing " "))))
             (unless (zerop (call-process-shell-command command))
               (error "This failed: %s" command))))
          (t (package-refresh-contents)
             (mapc #'package-install missing)))))
