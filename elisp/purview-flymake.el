;;; purview-flymake.el --- A Flymake backend  -*- lexical-binding: t; -*-

;; SPDX-License-Identifier: MIT

;;; Commentary:

;; A Flymake backend that lists Purview's marks.  While it is in use,
;; all of the buffer is checked, and not just what is in view.

;;; Code:

(require 'flymake)
(require 'purview)

(defvar-local purview--flymake-report nil
  "The function that takes this buffer's diagnostics.")

(defun purview--flymake-diagnostic (mark)
  "Return the diagnostic for MARK."
  (let ((verdict (overlay-get mark 'purview)))
    (flymake-make-diagnostic
     (current-buffer) (overlay-start mark) (overlay-end mark)
     (if (< (plist-get verdict :probability) 0.5) :note :warning)
     (substring-no-properties (purview--describe-verdict verdict)))))

(defun purview--flymake-publish ()
  "Report every mark to Flymake, replacing the earlier reports."
  ;; Turning Flymake on again makes it forget its backends until the next check.
  ;; A report meanwhile is an error, and that discards any keys typed ahead.
  (when (and flymake-mode purview--flymake-report
             (memq #'purview-flymake (flymake-running-backends)))
    (save-restriction
      (widen)
      (funcall purview--flymake-report
               (mapcar #'purview--flymake-diagnostic
                       (purview--marks (point-min) (point-max)))
               :region (cons (point-min) (point-max))
               ;; A check in a clone of this buffer makes ours seem out of date.
               :force t))))

(defun purview--flymake-on-toggle ()
  "Update Flymake's list after either mode is toggled.
If Flymake is now off, go back to checking only the visible text."
  (if flymake-mode
      (purview--flymake-publish)
    (setq purview--flymake-report nil
          purview--check-whole-buffer nil)))

;;;###autoload
(defun purview-flymake (report &rest _)
  "Give REPORT this buffer's errors, now and as more are found.
Add this to `flymake-diagnostic-functions'.  It turns on `purview-mode',
unless that has been turned off in this buffer."
  (setq purview--flymake-report report
        purview--check-whole-buffer t)
  (add-hook 'purview--all-sent-hook #'purview--flymake-publish nil t)
  (add-hook 'purview-mode-hook #'purview--flymake-on-toggle nil t)
  (add-hook 'flymake-mode-hook #'purview--flymake-on-toggle nil t)
  (unless (local-variable-p 'purview-mode)
    (purview-mode))
  (purview--schedule-refresh)
  (purview--flymake-publish))

(provide 'purview-flymake)
;;; purview-flymake.el ends here
