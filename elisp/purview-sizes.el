;;; purview-sizes.el --- What installing takes  -*- lexical-binding: t; -*-

;; SPDX-License-Identifier: MIT

;;; Commentary:

;; The sizes that the user is told beforehand, and whether they fit.

;;; Code:

(require 'purview-environment)

(defconst purview--sizes
  '((program :download 10 :disk 100)
    (packages :download 64 :disk 240)
    (model :download 271 :disk 200)
    (conversion :download 0 :disk 280))
  "The megabytes of each part, as measured on x86-64 Linux and rounded up.
The packages are those that run the model.  What its conversion takes is
given back.")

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
  "Return non-nil if next to nothing more fits beside the environments."
  (eql (purview--free-megabytes) 0))

(defun purview--require-room (parts)
  "Signal an error unless PARTS fit, rather than fill the user's disk."
  (let ((free (purview--free-megabytes))
        (needed (purview--megabytes :disk parts)))
    (when (and free (< free needed))
      (error "%s" (format "the disk is too full: %s has %d MB free, \
and %d are needed"
                          (abbreviate-file-name (purview--data-home))
                          free needed)))))

(provide 'purview-sizes)
;;; purview-sizes.el ends here
