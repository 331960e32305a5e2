;;; purview-gaps.el --- Text that awaits work  -*- lexical-binding: t; -*-

;; SPDX-License-Identifier: MIT

;;; Commentary:

;; A list of gaps, each (BEG . END), says which text has yet to be seen to.

;;; Code:

(require 'seq)

(defconst purview--most-gaps 64
  "Past this many, the gaps of a list are merged.")

(defun purview--all-text ()
  "Return a list of gaps that covers the buffer."
  (list (cons 1 (1+ (buffer-size)))))

(defun purview--gaps-with (gaps beg end)
  "Return GAPS with BEG to END added."
  (let ((too-many (nthcdr purview--most-gaps gaps))
        apart)
    (dolist (gap gaps)
      (if (or too-many (and (<= (car gap) end) (<= beg (cdr gap))))
          (setq beg (min beg (car gap))
                end (max end (cdr gap)))
        (push gap apart)))
    (cons (cons beg end) apart)))

(defun purview--gaps-without (gaps beg end)
  "Return GAPS with BEG to END taken out."
  (mapcan (pcase-lambda (`(,low . ,high))
            (nconc (and (< low beg) (list (cons low (min high beg))))
                   (and (> high end) (list (cons (max low end) high)))))
          gaps))

(defun purview--gap-within (gaps beg end longest &optional folded-too)
  "Return the first stretch from BEG to END that is in GAPS, or nil.
It has LONGEST characters at most.  Folds are skipped unless FOLDED-TOO."
  (seq-some
   (lambda (gap)
     (let ((low (max beg (car gap)))
           (high (min end (cdr gap))))
       (while (and (not folded-too) (< low high) (invisible-p low))
         (setq low (next-single-char-property-change low 'invisible nil high)))
       (when (or (< low high) (= low high (car gap) (cdr gap)))
         (setq high (min high (+ low longest)))
         (cons low (if folded-too high (purview--visible-until low high))))))
   (seq-sort-by #'car #'< gaps)))

(defun purview--visible-until (beg limit)
  "Return where the first fold after BEG begins, or LIMIT.
Hidden text within a line, such as a link's target, is no fold."
  (let ((end beg)
        fold)
    (while (and (< end limit) (not fold))
      (let ((next (next-single-char-property-change end 'invisible nil limit)))
        (if (and (invisible-p end)
                 (save-excursion (goto-char end) (search-forward "\n" next t)))
            (setq fold t)
          (setq end next))))
    end))

(defun purview--gap-in-view (gaps longest)
  "Return a stretch in GAPS that a window has on show, or nil.
It has LONGEST characters at most."
  (seq-some (lambda (window)
              (purview--gap-within gaps (window-start window)
                                   (or (window-end window) (point-max))
                                   longest))
            (and gaps (get-buffer-window-list nil nil t))))

(provide 'purview-gaps)
;;; purview-gaps.el ends here
