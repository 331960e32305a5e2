;;; purview-environments.el --- Environments  -*- lexical-binding: t; -*-

;; SPDX-License-Identifier: MIT

;;; Commentary:

;; The folders that the program is installed in, and the disk space it needs.
;;
;; A Python environment cannot be moved.  So each is built in a new folder, and
;; the link "current" is pointed at it once it is complete.  Any other folder is
;; a leftover.  A lock lets only one Emacs at a time change them.

;;; Code:

(require 'cl-lib)
(require 'purview-connection)

;;;; Folders and their lock

(defun purview--make-environments ()
  "Create the folder of the environments, readable only by the user."
  (with-file-modes #o700
    (make-directory (purview--environments) t)))

(defun purview--new-environment-folder ()
  "Make and return an empty folder for an environment."
  (make-temp-file (purview--environments "python-") t))

(defun purview--switch-environment (folder info)
  "Make FOLDER the current environment, atomically.
INFO is saved in it, for `purview--environment-info'."
  (let ((link (purview--environments "next"))
        (write-region-inhibit-fsync nil)
        (print-length nil))
    (write-region (prin1-to-string info) nil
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

;;;; Disk space

(defconst purview--sizes
  '((program :download 27 :disk 175)
    (packages :download 47 :disk 165)
    (languages :download 62 :disk 75)
    (model :download 271 :disk 200)
    (conversion :download 0 :disk 280))
  "The megabytes of each part, as measured on x86-64 Linux and rounded up.
The packages are those that run the model, and the languages those for
adding one.  The space for converting the model is freed afterwards.")

(defun purview--megabytes (kind parts)
  "Return the megabytes of PARTS, where KIND is :download or :disk."
  (apply #'+ (mapcar (lambda (part)
                       (plist-get (alist-get part purview--sizes) kind))
                     parts)))

(defun purview--free-megabytes ()
  "Return the megabytes that are free for the environments, or nil if unknown."
  (let ((bytes (nth 2 (file-system-info (purview--environments)))))
    (and bytes (floor bytes 1000000))))

(defun purview--disk-full-p ()
  "Return non-nil if the disk of the environments has under a megabyte free."
  (eql (purview--free-megabytes) 0))

(defun purview--require-disk-space (parts)
  "Signal an error unless the disk has enough free space for PARTS."
  (let ((free (purview--free-megabytes))
        (needed (purview--megabytes :disk parts)))
    (when (and free (< free needed))
      (error "%s" (format "the disk is too full: %s has %d MB free, \
and %d are needed"
                          (abbreviate-file-name (purview--data-home))
                          free needed)))))

(provide 'purview-environments)
;;; purview-environments.el ends here
