;;; purview-search.el --- Whether a buffer has some text in it  -*- lexical-binding: t; -*-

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
    (push (cons regexp (purview--matches-p regexp 1 (1+ (buffer-size))))
          purview--searches))
  (cdr (assoc regexp purview--searches)))

(defun purview--search-edit (beg end length)
  "Search around BEG to END, which has replaced LENGTH characters."
  (setq purview--searched-size (+ purview--searched-size (- end beg length)))
  (dolist (search purview--searches)
    (unless (cdr search)
      (setcdr search (purview--matches-p (car search)
                                         (- beg purview--longest-match)
                                         (+ end purview--longest-match))))))

(defun purview--forget-searches ()
  "Stop following the edits, until there is another question."
  (remove-hook 'after-change-functions #'purview--search-edit t)
  (setq purview--searched-size nil))

(defun purview--matches-p (regexp beg end)
  "Return t if REGEXP matches, in any case, between BEG and END."
  (save-excursion
    (save-restriction
      (widen)
      (goto-char beg)
      (let ((case-fold-search t))
        (save-match-data
          (and (re-search-forward regexp (min end (point-max)) t) t))))))

(provide 'purview-search)
;;; purview-search.el ends here
