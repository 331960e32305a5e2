;;; purview-menu.el --- Choosing among Purview's suggestions  -*- lexical-binding: t; -*-

;; SPDX-License-Identifier: MIT

;;; Commentary:

;; The command that offers a mark's suggestions.

;;; Code:

(require 'seq)
(require 'subr-x)
(require 'purview-marks)
(require 'purview-session)

(defun purview--nearest-mark ()
  "Return the mark at point, or else the nearest one, preferring those behind."
  (let ((beg (max (point-min) (- (point) purview--longest-subject)))
        (end (min (point-max) (+ (point) purview--longest-subject))))
    (purview--check-now beg end)
    (or (car (last (purview--marks beg (min (point-max) (1+ (point))))))
        (car (purview--marks (point) (min (point-max) end)))
        (user-error "No error near point"))))

(defun purview--tell (type word)
  "Send the request TYPE about WORD, and check every buffer afresh."
  (purview--ask :type type :word word)
  (dolist (buffer (buffer-list))
    (with-current-buffer buffer
      (when purview--own-session
        (purview--distrust (purview--session))
        (purview--after-command)))))

;;;###autoload
(defun purview-correct ()
  "Offer the suggestions for the error at point, or the last one before it."
  (interactive)
  (unless purview--own-session
    (user-error "Turn on `purview-mode' first"))
  (let* ((mark (purview--nearest-mark))
         (verdict (overlay-get mark 'purview))
         (text (plist-get verdict :text))
         (beg (copy-marker (overlay-start mark)))
         (save (format "[Save \"%s\"]" text))
         (choices (append (plist-get verdict :suggestions) (list save)))
         (choice (completing-read (format "%s (%s): " text (plist-get verdict :message))
                                  (lambda (string predicate action)
                                    (if (eq action 'metadata)
                                        '(metadata (display-sort-function . identity))
                                      (complete-with-action action choices string predicate)))
                                  nil nil nil nil (car choices)))
         (end (+ beg (length text))))
    (cond ((equal choice save) (purview--tell 'add-word text) (purview--unmark beg end))
          ((not (purview--holds-p beg end text)) (user-error "The text has changed"))
          (t (purview--replace (marker-position beg) end choice 'chosen)
             (purview--ask :type 'keystroke)))))

(provide 'purview-menu)
;;; purview-menu.el ends here
