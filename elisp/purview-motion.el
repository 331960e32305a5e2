;;; purview-motion.el --- Finding Purview's marks  -*- lexical-binding: t; -*-

;; SPDX-License-Identifier: MIT

;;; Commentary:

;; Searches for marks, which wait for any verdicts that are still on their
;; way, and the commands that move to one.

;;; Code:

(require 'seq)
(require 'subr-x)
(require 'purview-echo)
(require 'purview-events)
(require 'purview-folds)
(require 'purview-marks)
(require 'purview-session)

(defun purview--in-bounds (position)
  "Return POSITION, or the nearest one that is accessible."
  (max (point-min) (min (point-max) position)))

(defun purview--find-mark (from direction)
  "Return the first mark that begins beyond FROM in DIRECTION, 1 or -1, or nil.
Text is checked as the search reaches it.  A mark that cannot be shown
is passed over."
  (purview--require-mode)
  (let ((place from)
        (limit (if (> direction 0) (point-max) (point-min)))
        (wanted (lambda (mark)
                  (and (> (* direction (- (overlay-start mark) from)) 0)
                       (purview--revealable-p (overlay-start mark)))))
        found)
    (while (and (not found) (> (* direction (- limit place)) 0))
      (let* ((next (purview--in-bounds
                    (+ place (* direction purview--longest-subject))))
             (beg (purview--in-bounds (min place next)))
             (end (purview--in-bounds (max place next))))
        (purview--check-now beg end)
        (let ((marks (purview--marks beg end)))
          (setq found (seq-find wanted
                                (if (> direction 0) marks (reverse marks)))
                place next))))
    found))

(defun purview--nearest-mark ()
  "Return the mark at point, or the nearest in view, or nil.
One behind point is preferred."
  (purview--require-mode)
  (let* ((top (if (eq (window-buffer) (current-buffer)) (window-start) (point)))
         (beg (purview--in-bounds
               (max (min top (- (point) purview--context-before))
                    (- (point) (* 4 purview--longest-subject)))))
         (end (purview--in-bounds (+ (point) purview--longest-subject))))
    (purview--check-now beg end)
    (car (seq-sort-by (lambda (mark)
                        (if (< (overlay-start mark) (point))
                            (max 0 (- (point) (overlay-end mark)))
                          (1- (* 2 (- (overlay-start mark) (point))))))
                      #'<
                      (seq-remove (lambda (mark)
                                    (invisible-p (overlay-start mark)))
                                  (purview--marks beg end))))))

;;;###autoload
(defun purview-next (&optional count)
  "Move to the next error, or COUNT errors on."
  (interactive "p")
  (dotimes (_ (abs (or count 1)))
    (let ((mark (or (purview--find-mark (point) (if (< (or count 1) 0) -1 1))
                    (user-error "No more errors"))))
      (goto-char (overlay-start mark))
      (purview--reveal (point))))
  (unless eldoc-mode
    (purview--echo (purview--reason-at-point))))

;;;###autoload
(defun purview-previous (&optional count)
  "Move to the previous error, or COUNT errors back."
  (interactive "p")
  (purview-next (- (or count 1))))

;; Eldoc speaks only after the commands that it knows.
(eldoc-add-command 'purview-next 'purview-previous)

(provide 'purview-motion)
;;; purview-motion.el ends here
