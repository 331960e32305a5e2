;;; purview-folding.el --- Folded text  -*- lexical-binding: t; -*-

;; SPDX-License-Identifier: MIT

;;; Commentary:

;; Purview goes to a mark, or changes it, only where it can be seen.  Org
;; folds with overlays or with text properties, and is asked to open its own
;; folds.  Other modes say how in the overlay, as they do for isearch.

;;; Code:

(require 'seq)

(declare-function org-fold-show-context "org-fold" (&optional key))
(declare-function org-fold-core-get-regions "org-fold-core" (&rest keys))
(declare-function org-fold-core-regions "org-fold-core" (regions &rest keys))

(defun purview--org-folds-p ()
  "Return non-nil if Org's own library does the folding here."
  (and (derived-mode-p 'org-mode) (featurep 'org-fold)))

(defun purview--fold-overlays (position)
  "Return the overlays at POSITION that a search would open."
  (seq-filter (lambda (overlay) (overlay-get overlay 'isearch-open-invisible))
              (overlays-at position)))

(defun purview--reveal (position)
  "Open the folds around POSITION, and return non-nil if it can then be seen."
  (when (invisible-p position)
    (save-excursion
      (goto-char position)
      (if (purview--org-folds-p)
          (org-fold-show-context 'isearch)
        (dolist (fold (purview--fold-overlays position))
          (funcall (overlay-get fold 'isearch-open-invisible) fold)))))
  (not (invisible-p position)))

(defun purview--reveal-briefly (position)
  "Open the folds around POSITION, and return a function that closes them."
  (cond ((not (invisible-p position)) #'ignore)
        ((purview--org-folds-p)
         (let ((folds (org-fold-core-get-regions :with-markers t)))
           (purview--reveal position)
           (lambda ()
             (org-fold-core-regions folds :override t :clean-markers t))))
        (t (let* ((folds (purview--fold-overlays position))
                  (states (mapcar (lambda (fold) (overlay-get fold 'invisible))
                                  folds)))
             (dolist (fold folds)
               (overlay-put fold 'invisible nil))
             (lambda ()
               (seq-mapn (lambda (fold state)
                           (overlay-put fold 'invisible state))
                         folds states))))))

(defun purview--revealable-p (position)
  "Return non-nil if POSITION can be seen, or could be by opening folds."
  (let ((close (purview--reveal-briefly position)))
    (prog1 (not (invisible-p position))
      (funcall close))))

(provide 'purview-folding)
;;; purview-folding.el ends here
