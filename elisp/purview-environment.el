;;; purview-environment.el --- Private Pythons  -*- lexical-binding: t; -*-

;; SPDX-License-Identifier: MIT

;;; Commentary:

;; Where `purview-install' keeps the program.  A Python environment
;; cannot be moved, so each is built in a new folder, and the link
;; "current" is turned to it once it is whole.  Any other folder is a
;; leftover.  A lock lets one Emacs at a time change them.

;;; Code:

(require 'cl-lib)
(require 'seq)
(require 'purview-options)

(defun purview--folder-from (variable)
  "Return the folder that the environment VARIABLE names, if it is absolute."
  (let ((value (getenv variable)))
    (and value (string-prefix-p "/" value) value)))

(defun purview--data-home ()
  "Return the folder for the data of the user's programs."
  (or (purview--folder-from "XDG_DATA_HOME")
      (expand-file-name "~/.local/share")))

(defun purview--environments (&rest names)
  "Return the folder of the environments, or the file in it that NAMES lead to."
  (apply #'file-name-concat (purview--data-home) "purview" "environments"
         names))

(defun purview--make-environments ()
  "Make the folder of the environments, as private as the daemon would."
  (with-file-modes #o700
    (make-directory (purview--environments) t)))

(defun purview--private-program ()
  "Return the program of the current environment, unless its Python has gone."
  (let ((program (purview--environments "current" "bin" "purview")))
    (and (file-executable-p program)
         (file-executable-p (purview--environments "current" "bin" "python"))
         program)))

(defun purview--environment-record ()
  "Return what was noted of the current environment, as a plist, or nil.
It has the :version, the :fingerprint of the source, and :neural."
  (ignore-errors
    (with-temp-buffer
      (insert-file-contents (purview--environments "current" "record.eld"))
      (read (current-buffer)))))

(defun purview--up-to-date-private-program ()
  "Return the program of the current environment, unless it is too old."
  (and (ignore-errors
         (version<= purview--version
                    (plist-get (purview--environment-record) :version)))
       (purview--private-program)))

(defun purview--new-environment-folder ()
  "Make and return an empty folder for an environment."
  (make-temp-file (purview--environments "python-") t))

(defun purview--adopt-environment (folder record)
  "Make FOLDER the current environment, in one step, with RECORD noted of it."
  (let ((link (purview--environments "next"))
        (write-region-inhibit-fsync nil)
        (print-length nil))
    (write-region (prin1-to-string record) nil
                  (expand-file-name "record.eld" folder) nil 'silent)
    (make-symbolic-link (file-name-nondirectory folder) link t)
    (rename-file link (purview--environments "current") t)))

(defun purview--leftover-environments ()
  "Return the folders of the environments that are half made or replaced."
  (let ((current (file-symlink-p (purview--environments "current"))))
    (mapcar #'purview--environments
            (remove current (directory-files (purview--environments) nil
                                             "\\`python-")))))

(defmacro purview--with-plain-locks (&rest body)
  "Run BODY with file locks as they are by default, whatever the user has set."
  (declare (indent 0) (debug t))
  `(with-temp-buffer
     (let ((create-lockfiles t)
           (lock-file-name-transforms nil))
       ,@body)))

(defun purview--environments-busy-p ()
  "Return non-nil if a running Emacs, this one or another, has the lock."
  (purview--with-plain-locks
    (ignore-errors (file-locked-p (purview--environments "installing")))))

(defun purview--lock-environments ()
  "Take the lock, and return non-nil, unless another running Emacs has it."
  (purview--make-environments)
  (purview--with-plain-locks
    (catch 'taken
      (cl-letf (((symbol-function 'ask-user-about-lock)
                 (lambda (&rest _) (throw 'taken nil))))
        (lock-file (purview--environments "installing"))
        t))))

(defun purview--unlock-environments ()
  "Give up the lock."
  (purview--with-plain-locks
    (unlock-file (purview--environments "installing"))))

(provide 'purview-environment)
;;; purview-environment.el ends here
