;;; purview-proofread.el --- Going through errors  -*- lexical-binding: t; -*-

;; SPDX-License-Identifier: MIT

;;; Commentary:

;; Asks about a list of findings, one after another, such as those of a
;; thorough check.

;;; Code:

(require 'cl-lib)
(require 'seq)
(require 'subr-x)
(require 'purview-buffer)
(require 'purview-correct)
(require 'purview-marks)
(require 'purview-thorough)

;;;; Asking about each finding

(defconst purview--quit-action (purview--action "C-g" "Quit" #'ignore)
  "The action that asks about no more errors.")

(defun purview--ask-about (finding findings &optional more-actions lead)
  "Ask what to do about FINDING, do it, and return the choice.
Settle it, and those among FINDINGS that the choice disposes of as well.
MORE-ACTIONS and LEAD are as for `purview--prompt-for-verdict'."
  (let* ((choice (purview--prompt-for-verdict
                  (purview--finding-verdict finding)
                  (marker-position (purview--finding-beg finding))
                  more-actions lead))
         (settles (and (purview--action-p choice)
                       (purview--action-settles choice))))
    (dolist (other (and settles findings))
      (when (funcall settles (purview--finding-verdict other))
        (setf (purview--finding-settled other) t)))
    choice))

(defun purview--open-index (findings from step)
  "Return the index of the first of FINDINGS that is still open, or nil.
Begin at FROM, and go on by STEP."
  (cl-loop for index = from then (+ index step)
           while (< -1 index (length findings))
           when (purview--finding-open-p (nth index findings))
           return index))

(defun purview--go-through (findings)
  "Ask about each of FINDINGS in this buffer.  Return nil if the user quits."
  (let ((moves (list purview--skip-action purview--back-action
                     purview--quit-action))
        (index (purview--open-index findings 0 1))
        choice)
    (save-window-excursion
      (while (and index (not (eq choice purview--quit-action)))
        (setq choice (purview--ask-about
                      (nth index findings) findings moves
                      (format "%d of %d. " (1+ index) (length findings)))
              index (if (eq choice purview--back-action)
                        (or (purview--open-index findings (1- index) -1) index)
                      (purview--open-index findings (1+ index) 1)))))
    (not (eq choice purview--quit-action))))

;;;; A thorough pass

(defun purview--check-and-wait (beg end)
  "Check BEG to END thoroughly, showing the progress, and return the check."
  (let ((check (purview--start-check `((,(current-buffer) ,beg ,end))))
        shown)
    (unwind-protect
        (while (purview--check-process check)
          (let ((line (format "Checking thoroughly, C-g to stop...%d%%"
                              (purview--check-percent check)))
                message-log-max)
            (unless (and (equal line shown)
                         (or noninteractive (equal line (current-message))))
              (message "%s" (setq shown line))))
          (accept-process-output nil 0.05)
          (purview--poll-check check))
      (purview--stop-check check))
    check))

(defun purview--mark-findings (findings)
  "Give each of FINDINGS its mark in this buffer, in place of any other."
  (dolist (finding findings)
    (let ((beg (purview--finding-beg finding))
          (end (purview--finding-end finding)))
      (purview--unmark beg end)
      (purview--add-mark beg end (purview--finding-verdict finding)))))

(defun purview--pass-ending (check offered hidden)
  "Return what to say at the end of a pass over the findings of CHECK.
OFFERED were asked about, and HIDDEN could not be shown."
  (let ((left (seq-count #'purview--finding-open-p offered))
        (unchecked (mapconcat #'purview--describe-unchecked
                              (reverse (purview--check-unchecked check)) ", "))
        (lines (mapconcat (lambda (finding)
                            (format "%d" (purview--finding-get finding :line)))
                          hidden ", ")))
    (string-join
     (delq nil
           (list (if (or hidden (length> unchecked 0))
                     "The pass is incomplete"
                   "No more errors")
                 (and (> left 0) (format "%d skipped" left))
                 (and hidden (concat "Errors in hidden text: line " lines))
                 (and (length> unchecked 0)
                      (concat "Not checked: " unchecked))))
     ". ")))

;;;###autoload
(defun purview-correct-all ()
  "Check the region, or else the buffer, thoroughly, and ask about each error.
The prompt also has keys to skip one, go back, and quit.  At the end this
names any text that could not be checked."
  (interactive)
  (purview--require-mode)
  (let* ((check (if (use-region-p)
                    (purview--check-and-wait (region-beginning) (region-end))
                  (purview--check-and-wait (point-min) (point-max))))
         (open (seq-filter #'purview--finding-open-p
                           (reverse (purview--check-findings check))))
         (hidden (seq-remove (lambda (finding)
                               (purview--revealable-p
                                (purview--finding-beg finding)))
                             open))
         (offered (seq-difference open hidden #'eq)))
    (purview--mark-findings open)
    (message "%s" (if (purview--go-through offered)
                      (purview--pass-ending check offered hidden)
                    "Quit"))))

(provide 'purview-proofread)
;;; purview-proofread.el ends here
