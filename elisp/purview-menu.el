;;; purview-menu.el --- Offering suggestions  -*- lexical-binding: t; -*-

;; SPDX-License-Identifier: MIT

;;; Commentary:

;; The commands that offer suggestions, and the context menu.

;;; Code:

(require 'seq)
(require 'subr-x)
(require 'purview-choices)
(require 'purview-folds)
(require 'purview-motion)
(require 'purview-prompt)
(require 'purview-verdicts)

(defun purview--offer (verdict position &optional more-actions)
  "Ask what to do about VERDICT at POSITION, and do it.
MORE-ACTIONS are offered too."
  (let* ((beg (copy-marker position))
         (glow (make-overlay beg (+ beg (length (plist-get verdict :text)))))
         (fold-again (purview--reveal-briefly position)))
    ;; Whatever is chosen, a correction that was held must not overrule it.
    (purview--unqueue (purview--session) (lambda (start _) (= start beg)))
    (overlay-put glow 'face 'purview-chosen)
    (unwind-protect
        (pcase-let ((`(,choice . ,everywhere)
                     (save-excursion
                       (goto-char beg)
                       (purview--ask-choice verdict beg more-actions))))
          (purview--choose verdict beg choice everywhere))
      (delete-overlay glow)
      (funcall fold-again))))

(defun purview--ask-choice (verdict beg more-actions)
  "Ask about VERDICT at the marker BEG, offering MORE-ACTIONS too.
Return (CHOICE . EVERYWHERE)."
  (let* ((text (plist-get verdict :text))
         (suggestions (purview--suggestions verdict))
         (everywhere (purview--action "%" "Correct every occurrence" #'ignore))
         (choice (purview--read-choice
                  (format "Correct \"%s\"" text) suggestions
                  `(,everywhere ,@(purview--mark-actions verdict beg)
                                ,@more-actions))))
    (if (eq choice everywhere)
        (cons (purview--read-choice (format "Correct every \"%s\"" text)
                                    suggestions nil)
              t)
      (list choice))))

(defun purview--offer-mark (mark &optional more-actions)
  "Ask what to do about MARK, offering MORE-ACTIONS too, and do it."
  (purview--offer (overlay-get mark 'purview) (overlay-start mark)
                  more-actions))

(defun purview--offer-marks (mark find &optional all)
  "Ask about MARK, with keys that move to another, which FIND gives.
FIND is called as `purview--find-mark' is.  With ALL, a choice leads on
to the next mark.  Return `quit' if the user does."
  (let* ((move nil)
         (action (lambda (key label value)
                   (purview--action key label (lambda () (setq move value)))))
         (moves `(,(funcall action "M-n" "Skip" 1)
                  ,(funcall action "M-p" "Back" -1)
                  ,@(when all (list (funcall action "C-g" "Quit" 'quit))))))
    (save-window-excursion
      (while mark
        (let ((place (copy-marker (overlay-start mark))))
          (setq move (and all 1))
          (purview--offer-mark mark moves)
          (setq mark (and (integerp move)
                          (or (funcall find (marker-position place) move)
                              ;; There is no other that way, so it stays.
                              (and (or (< move 0) (not all))
                                   (funcall find (1- place) 1))))))))
    move))

;;;###autoload
(defun purview-correct (&optional all)
  "Offer the suggestions for the nearest error, or else the word at point.
With \\[universal-argument] as ALL, go through every error in turn.
With two, take the word at point even if an error is near."
  (interactive "P")
  (cond ((equal all '(16)) (purview-correct-word))
        (all (purview-correct-all))
        (t (let ((mark (purview--nearest-mark)))
             (if mark
                 (purview--offer-marks mark #'purview--find-mark)
               (purview-correct-word))))))

;;;###autoload
(defun purview-correct-word ()
  "Offer suggestions for the word at or before point, marked or not."
  (interactive)
  (purview--require-mode)
  (let ((place (save-excursion
                 (unless (purview--letter-p (char-after))
                   (skip-chars-backward "^[:alnum:]\n"))
                 (point))))
    (purview--check-now (purview--in-bounds (1- place))
                        (purview--in-bounds (1+ place)))
    (let* ((mark (purview--mark-at place))
           (verdict (unless mark (purview--word-at place 9))))
      (cond ((invisible-p (max (point-min) (1- place)))
             (user-error "The text at point is hidden"))
            (mark (purview--offer-mark mark))
            (verdict (purview--offer verdict (1+ (plist-get verdict :start))))
            (t (user-error "No word to check at point"))))))

;;;###autoload
(defun purview-correct-all ()
  "Offer the suggestions for each error in the region, or else the buffer.
The prompt also has keys to skip one, go back, and quit."
  (interactive)
  (let* ((beg (copy-marker (if (use-region-p) (region-beginning) (point-min))))
         (end (copy-marker (if (use-region-p) (region-end) (point-max))))
         (find (lambda (from direction)
                 (when-let* ((mark (purview--find-mark from direction))
                             ((<= beg (overlay-start mark) (1- end))))
                   mark)))
         (mark (funcall find (1- beg) 1)))
    (message (if (and mark (eq (purview--offer-marks mark find 'all) 'quit))
                 "Quit"
               "No more errors"))))

;;;; The mouse

(defun purview-context-menu (menu click)
  "Add to MENU the choices for the mark or the recent correction at CLICK."
  (when-let* ((trace (purview--trace-at (posn-point (event-start click))))
              (traced (purview--traced-correction trace)))
    (define-key menu [purview-take-back]
                `(menu-item
                  ,(format "Take back %s" (overlay-get trace 'purview-trace))
                  ,(lambda ()
                     (interactive)
                     (with-current-buffer (or (overlay-buffer trace)
                                              (current-buffer))
                       (purview--take-back
                        (car (or (purview--traced-correction trace)
                                 (user-error "The text has changed")))
                        (cdr traced)))))))
  (when-let* ((mark (purview--mark-at (posn-point (event-start click))))
              (verdict (overlay-get mark 'purview))
              (beg (copy-marker (overlay-start mark))))
    (dolist (choice (reverse (nconc (purview--suggestions verdict)
                                    (purview--mark-actions verdict beg))))
      (define-key menu (vector (make-symbol "purview"))
                  `(menu-item
                    ,(if (stringp choice) choice (purview--action-label choice))
                    ,(lambda ()
                       (interactive)
                       (with-current-buffer (marker-buffer beg)
                         (purview--choose verdict beg choice)))))))
  menu)

(defun purview-popup (click)
  "Show the choices for the mark or the recent correction at CLICK in a menu."
  (interactive "e")
  (with-current-buffer (window-buffer (posn-window (event-start click)))
    (popup-menu (purview-context-menu (make-sparse-keymap "Purview") click)
                click)))

(define-key purview-mark-map (kbd "M-$") #'purview-correct)
(define-key purview-mark-map (kbd "M-n") #'purview-next)
(define-key purview-mark-map (kbd "M-p") #'purview-previous)
(dolist (map (list purview-mark-map purview--trace-map))
  (define-key map [down-mouse-3]
              '(menu-item "" purview-popup
                          :filter (lambda (command)
                                    (unless context-menu-mode command)))))

(provide 'purview-menu)
;;; purview-menu.el ends here
