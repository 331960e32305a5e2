;;; purview-ranges.el --- Lists of ranges  -*- lexical-binding: t; -*-

;; SPDX-License-Identifier: MIT

;;; Commentary:

;; A range is (BEG . END).  A list of them says which text still needs work.

;;; Code:

(require 'seq)

(defconst purview--max-ranges 64
  "The most ranges in a list.  Beyond this, they are merged into one.")

(defun purview--whole-buffer ()
  "Return a list of one range that covers the whole buffer."
  (list (cons 1 (1+ (buffer-size)))))

(defun purview--add-range (ranges beg end)
  "Return RANGES with BEG to END added."
  (let ((too-many (nthcdr purview--max-ranges ranges))
        apart)
    (dolist (range ranges)
      (if (or too-many (and (<= (car range) end) (<= beg (cdr range))))
          (setq beg (min beg (car range))
                end (max end (cdr range)))
        (push range apart)))
    (cons (cons beg end) apart)))

(defun purview--remove-range (ranges beg end)
  "Return RANGES with BEG to END taken out."
  (mapcan (pcase-lambda (`(,low . ,high))
            (nconc (and (< low beg) (list (cons low (min high beg))))
                   (and (> high end) (list (cons (max low end) high)))))
          ranges))

(defun purview--range-within (ranges beg end max-length &optional folded-too)
  "Return the first part of RANGES that lies between BEG and END, or nil.
It has at most MAX-LENGTH characters.  Folded text is skipped unless
FOLDED-TOO is non-nil."
  (seq-some
   (lambda (range)
     (let ((low (max beg (car range)))
           (high (min end (cdr range))))
       (while (and (not folded-too) (< low high) (invisible-p low))
         (setq low (next-single-char-property-change low 'invisible nil high)))
       (when (or (< low high) (= low high (car range) (cdr range)))
         (setq high (min high (+ low max-length)))
         (cons low (if folded-too high (purview--visible-until low high))))))
   (seq-sort-by #'car #'< ranges)))

(defun purview--visible-until (beg limit)
  "Return where the first fold after BEG begins, or else LIMIT.
Invisible text within one line, such as a link's target, is not a fold."
  (let ((end beg)
        fold)
    (while (and (< end limit) (not fold))
      (let ((next (next-single-char-property-change end 'invisible nil limit)))
        (if (and (invisible-p end)
                 (save-excursion (goto-char end) (search-forward "\n" next t)))
            (setq fold t)
          (setq end next))))
    end))

(defun purview--range-in-view (ranges max-length)
  "Return a part of RANGES that is visible in a window, or nil.
It has at most MAX-LENGTH characters."
  (seq-some (lambda (window)
              (purview--range-within ranges (window-start window)
                                     (or (window-end window) (point-max))
                                     max-length))
            (and ranges (get-buffer-window-list nil nil t))))

(provide 'purview-ranges)
;;; purview-ranges.el ends here
