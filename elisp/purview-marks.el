;;; purview-marks.el --- Purview's marks and corrections  -*- lexical-binding: t; -*-

;; SPDX-License-Identifier: MIT

;;; Commentary:

;; A mark is an overlay that holds its verdict.  This file is also the
;; only place where Purview changes text.

;;; Code:

(require 'seq)
(require 'subr-x)
(require 'purview-options)

(defface purview-correctable
  '((((supports :underline (:style wave))) :underline (:style wave :color "red"))
    (t :underline t :foreground "red"))
  "Face for an error that has a correction."
  :group 'purview)

(defface purview-unknown
  '((((supports :underline (:style wave))) :underline (:style wave :color "magenta"))
    (t :underline t :foreground "magenta"))
  "Face for an error that has no plausible correction."
  :group 'purview)

(defvar purview-mark-map (make-sparse-keymap)
  "Keys that work with point on a mark.")

(defvar purview--author nil
  "Bound, while Purview edits, to who the edit is by: `purview' or `chosen'.")

(defun purview--marks (beg end)
  "Return each mark that overlaps BEG to END, in order."
  (sort (seq-filter (lambda (overlay) (overlay-get overlay 'purview)) (overlays-in beg end))
        (lambda (a b) (< (overlay-start a) (overlay-start b)))))

(defun purview--unmark (beg end)
  "Remove each mark that overlaps BEG to END."
  (mapc #'delete-overlay (purview--marks beg end)))

(defun purview--mark (beg end verdict)
  "Mark BEG to END with VERDICT."
  (let ((mark (make-overlay beg end nil t nil)))
    (overlay-put mark 'purview verdict)
    (overlay-put mark 'evaporate t)
    (overlay-put mark 'keymap purview-mark-map)
    (overlay-put mark 'help-echo (plist-get verdict :message))
    (overlay-put mark 'face (if (equal (plist-get verdict :verdict) "error") 'purview-unknown 'purview-correctable))
    mark))

(defun purview--holds-p (beg end text)
  "Return non-nil if BEG to END is exactly TEXT."
  (and (<= (point-min) beg end (point-max))
       (equal (buffer-substring-no-properties beg end) text)))

(defun purview--writable-p (beg end)
  "Return non-nil if the text from BEG to END may be changed."
  (not (or buffer-read-only (text-property-not-all beg end 'read-only nil))))

(defun purview--replace (beg end new author)
  "Replace BEG to END with NEW, as an undo step of its own, on behalf of AUTHOR.
Point, the mark and the text's properties stay as they were."
  (let ((purview--author author)
        (place (copy-marker (point) (>= (point) end)))
        deactivate-mark)
    (undo-boundary)
    (unwind-protect
        (save-match-data
          (goto-char beg)
          ;; `replace-match' makes it one change, so markers at either edge stay outside it.
          (set-match-data (list beg end))
          (replace-match new t t))
      (goto-char place)
      (set-marker place nil))
    (undo-boundary)))

(provide 'purview-marks)
;;; purview-marks.el ends here
