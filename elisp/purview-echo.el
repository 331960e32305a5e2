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

(defconst purview--most-announced 3
  "How many corrections the echo area names at once.")

(defvar purview--announced nil
  "The recent corrections, newest first, as (TIME . DESCRIPTION).")

(defvar purview--notice nil
  "What has just been learned from the writer, as (TIME . TEXT).")

(defvar purview--last-rejected nil
  "The slip whose correction the writer last rejected.")

(defun purview--announce (wrong right)
  "Say that WRONG has been changed to RIGHT."
  (when purview-announce-duration
    (setq purview--notice nil
          purview--announced
          (seq-take (cons (cons (float-time) (format "%s → %s" wrong right))
                          purview--announced)
                    purview--most-announced))
    (message "%s" (purview--announcement))))

(defun purview--announce-rejection (wrong secret)
  "Say that WRONG will not be corrected again, and how to reverse that.
In a SECRET buffer no habit is stored, so the way is another."
  (let ((text (format "Purview: \"%s\" will not be corrected again (%s %s)"
                      wrong
                      (substitute-command-keys
                       (if secret
                           "\\[purview-recheck]"
                         "\\[purview-forget-habit]"))
                      "reverses that")))
    (setq purview--last-rejected (unless secret wrong)
          purview--notice (cons (float-time) text))
    (message "%s" text)))

(defun purview--recent-p (entry)
  "Return non-nil if ENTRY, which begins with its time, is still to be shown."
  (<= (- (float-time) (car entry)) (or purview-announce-duration 0)))

(defun purview--announcement (&optional for-good)
  "Return a line that names the recent corrections, or nil if there are none.
It says how to take one back, unless they are made FOR-GOOD."
  (setq purview--announced (seq-filter #'purview--recent-p purview--announced))
  (when purview--announced
    (concat "Purview: " (mapconcat #'cdr (reverse purview--announced) ", ")
            (unless for-good
              (format " (%s takes %s back)"
                      (substitute-command-keys "\\[purview-take-back]")
                      (if (cdr purview--announced) "the last" "it"))))))

(defun purview--announce-again (buffer)
  "Name the recent corrections of BUFFER over what a command has said since."
  (when-let* ((text (purview--announcement (not (eq buffer (window-buffer))))))
    (let ((said (current-message))
          message-log-max)
      (message "%s" (if (and said (not (string-prefix-p "Purview: " said)))
                        (concat text "; " said)
                      text)))))

(defun purview--echo (text)
  "Show TEXT without logging it, unless the echo area is in use."
  (unless (or (not text) (current-message) (active-minibuffer-window)
              isearch-mode noninteractive)
    (let (message-log-max)
      (message "%s" text))))

(defun purview--keep-announcing ()
  "Say the recent news again, as each key clears the echo area."
  (cond ((and purview--notice (purview--recent-p purview--notice))
         (purview--echo (cdr purview--notice)))
        (purview--announced (purview--echo (purview--announcement)))))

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
