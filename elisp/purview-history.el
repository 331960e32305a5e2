;;; purview-history.el --- Purview's automatic corrections, listed and taken back  -*- lexical-binding: t; -*-

;; SPDX-License-Identifier: MIT

;;; Commentary:

;; Each automatic correction is remembered by an overlay, so that it can
;; be found and taken back however the text around it has changed.

;;; Code:

(require 'seq)
(require 'subr-x)
(require 'tabulated-list)
(require 'purview-marks)

(defconst purview--most-corrections 200 "How many corrections a buffer remembers.")

(defvar-local purview--corrections nil "Overlays on this buffer's automatic corrections, newest first.")
(defvar-local purview--listed-buffer nil "The buffer whose corrections this one lists.")

(defun purview--remember-correction (beg end wrong)
  "Remember that BEG to END has just replaced WRONG, and flash it."
  (let ((overlay (make-overlay beg end nil t nil)))
    (overlay-put overlay 'purview-correction (cons wrong (buffer-substring-no-properties beg end)))
    (overlay-put overlay 'face 'purview-flash)
    (run-at-time purview-flash-duration nil #'overlay-put overlay 'face nil)
    (push overlay purview--corrections)
    (when-let* ((tail (nthcdr (1- purview--most-corrections) purview--corrections)))
      (mapc #'delete-overlay (cdr tail))
      (setcdr tail nil))))

(defun purview--standing-corrections ()
  "Return the corrections whose text is still as it was made, newest first."
  (save-restriction
    (widen)
    (seq-filter (lambda (overlay)
                  (and (eq (overlay-buffer overlay) (current-buffer))
                       (purview--holds-p (overlay-start overlay) (overlay-end overlay)
                                         (cdr (overlay-get overlay 'purview-correction)))))
                purview--corrections)))

(defun purview--take-back (overlay)
  "Put back what the correction OVERLAY replaced."
  (pcase-let ((`(,wrong . ,right) (overlay-get overlay 'purview-correction)))
    (with-current-buffer (overlay-buffer overlay)
      (save-restriction
        (widen)
        (unless (memq overlay (purview--standing-corrections))
          (user-error "That text has changed since"))
        (purview--replace (overlay-start overlay) (overlay-end overlay) wrong 'undo)))
    (delete-overlay overlay)
    (message "Put back \"%s\" for \"%s\"" wrong right)))

;;;###autoload
(defun purview-take-back ()
  "Take back the last automatic correction, wherever point is.
That word is then left alone.  Repeat to take back earlier ones."
  (interactive)
  (purview--take-back (or (car (purview--standing-corrections)) (user-error "No correction to take back"))))

(defvar purview-corrections-mode-map
  (let ((map (make-sparse-keymap)))
    (define-key map (kbd "RET") #'purview-corrections-visit)
    (define-key map "u" #'purview-corrections-take-back)
    map)
  "Keys in the list of corrections.")

(define-derived-mode purview-corrections-mode tabulated-list-mode "Corrections"
  "List Purview's automatic corrections, newest first."
  (setq tabulated-list-format [("Line" 6 nil :right-align t) ("Typed" 24 t) ("Became" 24 t)]
        tabulated-list-entries #'purview--correction-rows)
  (tabulated-list-init-header))

(defun purview--correction-rows ()
  "Return the rows of the list of corrections."
  (when (buffer-live-p purview--listed-buffer)
    (with-current-buffer purview--listed-buffer
      (mapcar (lambda (overlay)
                (pcase-let ((`(,wrong . ,right) (overlay-get overlay 'purview-correction)))
                  (list overlay (vector (number-to-string (line-number-at-pos (overlay-start overlay) t)) wrong right))))
              (purview--standing-corrections)))))

(defun purview--listed-correction ()
  "Return the correction on this line of the list."
  (let ((overlay (tabulated-list-get-id)))
    (if (and overlay (overlay-buffer overlay)) overlay (user-error "No correction here"))))

(defun purview-corrections-visit ()
  "Show the correction on this line."
  (interactive)
  (let ((overlay (purview--listed-correction)))
    (pop-to-buffer (overlay-buffer overlay))
    (goto-char (overlay-start overlay))))

(defun purview-corrections-take-back ()
  "Take back the correction on this line."
  (interactive)
  (purview--take-back (purview--listed-correction))
  (tabulated-list-print t))

;;;###autoload
(defun purview-list-corrections ()
  "List this buffer's automatic corrections."
  (interactive)
  (let ((buffer (current-buffer)))
    (with-current-buffer (get-buffer-create "*Purview corrections*")
      (purview-corrections-mode)
      (setq purview--listed-buffer buffer)
      (tabulated-list-print)
      (display-buffer (current-buffer)))))

(provide 'purview-history)
;;; purview-history.el ends here
