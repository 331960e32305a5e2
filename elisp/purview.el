;;; purview.el --- Mend slips behind the cursor  -*- lexical-binding: t; -*-

;; Author: The Purview authors
;; Version: 0.1.0
;; Package-Requires: ((emacs "28.1"))
;; Keywords: convenience, text
;; SPDX-License-Identifier: MIT

;;; Commentary:

;; `purview-mode' checks English as you type.  A slip that it is sure
;; of is corrected behind the cursor, and one undo takes that back.
;; Others are underlined, and `purview-correct' offers suggestions.
;; The checking is done by the `purview' program, which the mode starts.

;;; Code:

;; This file may be loaded by its name alone, without its folder on `load-path'.
(eval-and-compile
  (unless (locate-library "purview-session")
    (add-to-list 'load-path (file-name-directory (macroexp-file-name)))))

(require 'purview-connection)
(require 'purview-marks)
(require 'purview-menu)
(require 'purview-session)

(defconst purview--hooks
  '((before-change-functions . purview--before-change)
    (after-change-functions . purview--after-change)
    (post-command-hook . purview--after-command)
    (window-scroll-functions . purview--after-command)
    (window-configuration-change-hook . purview--after-command)
    (after-save-hook . purview--after-save)
    (kill-buffer-hook . purview--end-session)
    (change-major-mode-hook . purview--turn-off))
  "The buffer's hooks, each with what the mode adds to it.")

(defun purview--lighter ()
  "Return the mode's text for the mode line."
  (pcase purview--link
    ('ready " Purview")
    ('failed (propertize " Purview:off" 'face 'warning 'help-echo purview--trouble))
    ('starting " Purview:starting")
    (_ " Purview:idle")))

;;;###autoload
(define-minor-mode purview-mode
  "Check English as you type, and mend sure slips behind the cursor."
  :group 'purview
  :lighter (:eval (purview--lighter))
  (pcase-dolist (`(,hook . ,function) purview--hooks)
    (if purview-mode (add-hook hook function nil t) (remove-hook hook function t)))
  (if purview-mode
      (progn (purview--retry)
             (purview--room-p)
             (purview--after-command))
    (purview--end-session)
    (save-restriction
      (widen)
      (purview--unmark (point-min) (point-max)))))

(defun purview--turn-off ()
  "Turn the mode off in this buffer."
  (purview-mode -1))

(provide 'purview)
;;; purview.el ends here
