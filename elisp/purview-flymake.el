;;; purview-flymake.el --- Purview's errors in Flymake  -*- lexical-binding: t; -*-

;; SPDX-License-Identifier: MIT

;;; Commentary:

;; A Flymake backend that lists Purview's marks.  While it is in use,
;; all of the buffer is checked, and not just what is in view.

;;; Code:

(require 'flymake)
(require 'purview)

(defvar-local purview--flymake-report nil "The function that takes this buffer's diagnostics.")

(defun purview--flymake-diagnostic (mark)
  "Return the diagnostic for MARK."
  (let ((verdict (overlay-get mark 'purview)))
    (flymake-make-diagnostic (current-buffer) (overlay-start mark) (overlay-end mark)
                             (if (< (plist-get verdict :probability) 0.5) :note :warning)
                             (substring-no-properties (purview--describe verdict)))))

(defun purview--flymake-publish ()
  "Report every mark, in place of all reported before."
  (when (and flymake-mode purview--flymake-report)
    (funcall purview--flymake-report
             (mapcar #'purview--flymake-diagnostic (purview--marks (point-min) (point-max)))
             :region (cons (point-min) (point-max)))))

;;;###autoload
(defun purview-flymake (report &rest _)
  "Give REPORT this buffer's errors, now and as more are found.
Add this to `flymake-diagnostic-functions'.  It turns on `purview-mode'."
  (unless purview-mode
    (purview-mode))
  (setq purview--flymake-report report
        purview--check-unseen t)
  (add-hook 'purview--caught-up-hook #'purview--flymake-publish nil t)
  (purview--after-command)
  (save-restriction
    (widen)
    (purview--flymake-publish)))

(provide 'purview-flymake)
;;; purview-flymake.el ends here
