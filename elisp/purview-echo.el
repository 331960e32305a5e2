;;; purview-echo.el --- Echo area messages  -*- lexical-binding: t; -*-

;; SPDX-License-Identifier: MIT

;;; Commentary:

;; The names of automatic corrections, and the reason for the mark at
;; point.  The reason goes through eldoc where the user has that on.

;;; Code:

(require 'subr-x)
(require 'purview-marks)

(defcustom purview-announce-duration 3.0
  "For how many seconds the echo area names an automatic correction.
It stays there while you type on.  nil means not to name them."
  :group 'purview
  :type '(choice (const :tag "Never name them" nil) number))

(defvar purview--announced nil
  "The recent corrections, newest first, as (TIME . DESCRIPTION).")

(defun purview--announce (wrong right)
  "Say that WRONG has been changed to RIGHT."
  (when purview-announce-duration
    (push (cons (float-time) (format "%s → %s" wrong right))
          purview--announced)
    (message "%s" (purview--announcement))))

(defun purview--announcement ()
  "Return a line that names the recent corrections, or nil if there are none."
  (let ((since (- (float-time) (or purview-announce-duration 0))))
    (setq purview--announced
          (seq-filter (lambda (entry) (>= (car entry) since))
                      purview--announced)))
  (when purview--announced
    (format "Purview: %s (%s takes %s back)"
            (mapconcat #'cdr (reverse purview--announced) ", ")
            (substitute-command-keys "\\[purview-take-back]")
            (if (cdr purview--announced) "the last" "it"))))

(defun purview--echo (text)
  "Show TEXT without logging it, unless the echo area is in use."
  (unless (or (not text) (current-message) (active-minibuffer-window)
              isearch-mode noninteractive)
    (let (message-log-max)
      (message "%s" text))))

(defun purview--keep-announcing ()
  "Name the recent corrections again, as each key clears the echo area."
  (when purview--announced
    (purview--echo (purview--announcement))))

(defun purview--reason-at-point ()
  "Return the reason for the mark at point, or nil."
  (when-let* ((mark (purview--mark-at (point))))
    (purview--describe (overlay-get mark 'purview))))

(defun purview--eldoc (callback &rest _)
  "Give CALLBACK the reason for the mark at point."
  (when-let* ((reason (purview--reason-at-point)))
    (funcall callback reason)
    t))

(defun purview--follow-eldoc ()
  "Speak through eldoc just while both it and Purview are on.
Left in its hook otherwise, Purview would be a reason to turn it on."
  (if (and eldoc-mode (bound-and-true-p purview-mode))
      (add-hook 'eldoc-documentation-functions #'purview--eldoc nil t)
    (remove-hook 'eldoc-documentation-functions #'purview--eldoc t)))

(defun purview--explain-mark ()
  "Give the reason for the mark at point, if eldoc is not there to."
  (when (and (not eldoc-mode) (not real-this-command)
             (eq (current-buffer) (window-buffer)))
    (purview--echo (purview--reason-at-point))))

(provide 'purview-echo)
;;; purview-echo.el ends here
