;;; purview-search.el --- Whole-buffer searches  -*- lexical-binding: t; -*-

;; SPDX-License-Identifier: MIT

;;; Commentary:

;; Some questions about the whole of a buffer are asked at every word.  So
;; all of it is searched once, and after that only what is edited.

;;; Code:

(defconst purview--longest-match 80 "How far from an edit a match may reach.")

(defvar-local purview--searches nil
  "The regexps that have been searched for, as (REGEXP . FOUND).")

(defvar-local purview--searched-size nil
  "The size of the text that was searched, to show edits that were not seen.")

(defun purview--ever-matched-p (regexp)
  "Return non-nil if REGEXP matches in this buffer, or has done."
  (unless (eql purview--searched-size (buffer-size))
    (setq purview--searched-size (buffer-size)
          purview--searches (rassq-delete-all nil purview--searches))
    (add-hook 'after-change-functions #'purview--search-edit nil t))
  (unless (assoc regexp purview--searches)
    (push (cons regexp (purview--matches-p regexp)) purview--searches))
  (cdr (assoc regexp purview--searches)))

(defun purview--search-edit (beg end length)
  "Search around BEG to END, which has replaced LENGTH characters."
  (setq purview--searched-size (+ purview--searched-size (- end beg length)))
  (let ((near (save-restriction
                (widen)
                (buffer-substring-no-properties
                 (max (point-min) (- beg purview--longest-match))
                 (min (point-max) (+ end purview--longest-match)))))
        (case-fold-search t))
    (dolist (search purview--searches)
      (when (string-match-p (car search) near)
        (setcdr search t)))))

(defun purview--forget-searches ()
  "Stop following the edits, until there is another question."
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

(provide 'purview-search)
;;; purview-search.el ends here
