;;; purview-searches.el --- Repeated searches  -*- lexical-binding: t; -*-

;; SPDX-License-Identifier: MIT

;;; Commentary:

;; Some regexps are looked for in the whole buffer at every word.  To make that
;; cheap, the buffer is searched once, and after that only around each edit.

;;; Code:

(defconst purview--max-match-length 80
  "How many characters are searched on each side of an edit.")

(defvar-local purview--searches nil
  "The regexps that have been searched for, as (REGEXP . FOUND).")

(defvar-local purview--searched-size nil
  "The buffer's size after the last edit that was searched.
If the size is now different, an edit has not run the hooks.")

(defun purview--ever-matched-p (regexp)
  "Return non-nil if REGEXP matches in this buffer, or has matched before."
  (unless (eql purview--searched-size (buffer-size))
    (setq purview--searched-size (buffer-size)
          purview--searches (rassq-delete-all nil purview--searches))
    (add-hook 'after-change-functions #'purview--search-edit nil t))
  (unless (assoc regexp purview--searches)
    (push (cons regexp (purview--matches-p regexp)) purview--searches))
  (cdr (assoc regexp purview--searches)))

(defun purview--search-edit (beg end length)
  "Search again around BEG to END, which has replaced LENGTH characters."
  (setq purview--searched-size (+ purview--searched-size (- end beg length)))
  (let ((near (save-restriction
                (widen)
                (buffer-substring-no-properties
                 (max (point-min) (- beg purview--max-match-length))
                 (min (point-max) (+ end purview--max-match-length)))))
        (case-fold-search t))
    (dolist (search purview--searches)
      (when (string-match-p (car search) near)
        (setcdr search t)))))

(defun purview--forget-searches ()
  "Stop searching around each edit, until the next `purview--ever-matched-p'."
  (remove-hook 'after-change-functions #'purview--search-edit t)
  (setq purview--searched-size nil))

(defun purview--matches-p (regexp)
  "Return t if REGEXP is matched, in any case, anywhere in the buffer."
  (save-excursion
    (save-restriction
      (widen)
      (goto-char (point-min))
      (let ((case-fold-search t))
        (save-match-data
          (and (re-search-forward regexp nil t) t))))))

(provide 'purview-searches)
;;; purview-searches.el ends here
