;;; purview-menu.el --- Choosing among Purview's suggestions  -*- lexical-binding: t; -*-

;; SPDX-License-Identifier: MIT

;;; Commentary:

;; The commands that move among marks and mend them, and the context
;; menu.  They wait for any verdicts that are still on their way.

;;; Code:

(require 'seq)
(require 'subr-x)
(require 'purview-events)
(require 'purview-hooks)
(require 'purview-marks)
(require 'purview-session)

(declare-function ispell-add-per-file-word-list "ispell" (word))

;;;; Finding marks

(defun purview--require-mode ()
  "Signal an error unless the mode is on."
  (unless purview--own-session
    (user-error "Turn on `purview-mode' first")))

(defun purview--find-mark (from direction)
  "Return the first mark that begins beyond FROM in DIRECTION, 1 or -1, or nil.
Text is checked as the search reaches it."
  (purview--require-mode)
  (let ((place from)
        found)
    (while (and (not found) (if (> direction 0) (< place (point-max)) (> place (point-min))))
      (let* ((next (max (point-min) (min (point-max) (+ place (* direction purview--longest-subject)))))
             (beg (max (point-min) (min place next)))
             (end (min (point-max) (max place next))))
        (purview--check-now beg end)
        (setq found (seq-find (lambda (mark) (> (* direction (- (overlay-start mark) from)) 0))
                              (funcall (if (> direction 0) #'identity #'reverse) (purview--marks beg end)))
              place next)))
    found))

(defun purview--nearest-mark ()
  "Return the mark at point, or else the nearest in view, preferring one behind."
  (purview--require-mode)
  (let* ((shown (eq (window-buffer) (current-buffer)))
         (beg (max (point-min) (min (- (point) purview--context-before) (if shown (window-start) (point)))))
         (end (min (point-max) (+ (point) purview--longest-subject))))
    (setq beg (max beg (- (point) (* 4 purview--longest-subject))))
    (purview--check-now beg end)
    (or (purview--mark-at (point))
        (car (seq-sort-by (lambda (mark)
                            (if (< (overlay-start mark) (point))
                                (- (point) (overlay-end mark))
                              (* 2 (- (overlay-start mark) (point)))))
                          #'< (seq-remove (lambda (mark) (invisible-p (overlay-start mark)))
                                          (purview--marks beg (min end (point-max))))))
        (user-error "No error near point"))))

(defun purview--reveal (mark &optional briefly)
  "Open the folds around MARK as a search would.
If BRIEFLY, return a function that closes them again."
  (let ((folds (seq-filter (lambda (overlay) (overlay-get overlay 'isearch-open-invisible))
                           (overlays-at (overlay-start mark)))))
    (if (not briefly)
        (dolist (fold folds)
          (funcall (overlay-get fold 'isearch-open-invisible) fold))
      (let ((states (mapcar (lambda (fold) (cons fold (overlay-get fold 'invisible))) folds)))
        (dolist (fold folds)
          (overlay-put fold 'invisible nil))
        (lambda () (pcase-dolist (`(,fold . ,state) states) (overlay-put fold 'invisible state)))))))

;;;###autoload
(defun purview-next (&optional count)
  "Move to the next error, or COUNT errors on."
  (interactive "p")
  (dotimes (_ (abs (or count 1)))
    (let ((mark (or (purview--find-mark (point) (if (< (or count 1) 0) -1 1)) (user-error "No more errors"))))
      (goto-char (overlay-start mark))
      (purview--reveal mark))))

;;;###autoload
(defun purview-previous (&optional count)
  "Move to the previous error, or COUNT errors back."
  (interactive "p")
  (purview-next (- (or count 1))))

;; Eldoc speaks only after the commands that it knows.
(eldoc-add-command 'purview-next 'purview-previous)

;;;; What can be done with a mark

(defun purview--recheck-all ()
  "Have every buffer checked afresh."
  (dolist (buffer (buffer-list))
    (with-current-buffer buffer
      (when purview--own-session
        (purview--distrust (purview--session))
        (purview--look-soon)))))

(defun purview--save-word (word scope)
  "Accept WORD from now on, within SCOPE."
  (pcase scope
    ('session (push word purview--session-words))
    ('file (require 'ispell)
           (save-restriction
             (widen)
             (ispell-add-per-file-word-list word))
           (purview--read-local-words))
    (_ (purview--ask :type 'add-word :word word :scope scope)))
  (purview--recheck-all))

(defun purview--actions (verdict beg)
  "Return the choices but for corrections for VERDICT at BEG.
Each is (KEY LABEL FUNCTION)."
  (let* ((text (plist-get verdict :text))
         (rule (plist-get verdict :rule))
         (saver (lambda (scope) (lambda () (purview--save-word text scope)))))
    `(,@(when (eq (plist-get verdict :unknown) t)
          `((?@ "Save the word for good" ,(funcall saver 'user))
            ,@(when (purview--directory) `((?/ "Save the word for this directory" ,(funcall saver 'directory))))
            (?* "Save the word in this file" ,(funcall saver 'file))
            (?+ "Accept the word until Emacs exits" ,(funcall saver 'session))))
      (?= "Ignore this instance" ,(lambda () (purview--ignore beg (+ beg (length text)))))
      ,@(unless (eq (plist-get verdict :unknown) t)
          `((?! ,(format "Switch off the rule %s" rule)
                ,(lambda () (purview--ask :type 'rule-off :rule rule) (purview--recheck-all))))))))

(defun purview--choose (verdict beg choice)
  "Act on CHOICE, a replacement or a function, for VERDICT at the marker BEG."
  (let* ((text (plist-get verdict :text))
         (end (+ beg (length text))))
    (cond ((not (purview--holds-p beg end text)) (user-error "The text has changed"))
          ((functionp choice) (funcall choice) (purview--unmark beg (+ beg (length text))))
          ((not (member choice (list "" text)))
           (purview--replace (marker-position beg) end choice 'chosen)
           (purview--ask :type 'keystroke)))))

;;;; The minibuffer

(defun purview--choice-map (keyed)
  "Return a keymap in which each key of KEYED picks its choice at an empty prompt."
  (let ((map (make-sparse-keymap)))
    (pcase-dolist (`(,key . ,choice) keyed)
      (define-key map (vector key)
                  (lambda ()
                    (interactive)
                    (if (not (string-empty-p (minibuffer-contents)))
                        (self-insert-command 1)
                      (insert choice)
                      (exit-minibuffer)))))
    map))

(defun purview--read-choice (verdict actions)
  "Ask for a correction of VERDICT or one of ACTIONS, and return the choice."
  (let* ((suggestions (append (plist-get verdict :suggestions) nil))
         (keyed (nconc (seq-mapn #'cons "123456789" suggestions)
                       (mapcar (lambda (action) (cons (car action) (format "[%s]" (cadr action)))) actions)))
         (key-of (lambda (choice) (propertize (format "%c " (car (rassoc choice keyed))) 'face 'help-key-binding)))
         (metadata `(metadata (category . purview)
                              (display-sort-function . identity) (cycle-sort-function . identity)
                              (affixation-function
                               . ,(lambda (choices) (mapcar (lambda (c) (list c (funcall key-of c) "")) choices)))))
         (choice (minibuffer-with-setup-hook
                     (:append (lambda ()
                                (use-local-map (make-composed-keymap (purview--choice-map keyed) (current-local-map)))
                                (when (and (eq completing-read-function #'completing-read-default)
                                           (not (seq-some (lambda (mode) (and (boundp mode) (symbol-value mode)))
                                                          '(vertico-mode icomplete-mode mct-mode))))
                                  (let ((inhibit-message t)) (minibuffer-completion-help)))))
                   (completing-read (format-prompt "Correct \"%s\"" (car suggestions) (plist-get verdict :text))
                                    (lambda (string predicate action)
                                      (if (eq action 'metadata)
                                          metadata
                                        (complete-with-action action (mapcar #'cdr keyed) string predicate)))
                                    nil nil nil t (car suggestions)))))
    (or (nth 2 (assq (car (rassoc choice keyed)) actions)) choice)))

(defun purview--correct-mark (mark)
  "Ask what to do about MARK, and do it."
  (let* ((verdict (overlay-get mark 'purview))
         (beg (copy-marker (overlay-start mark)))
         (glow (make-overlay beg (overlay-end mark)))
         (fold-again (purview--reveal mark 'briefly)))
    (overlay-put glow 'face 'purview-chosen)
    (purview--choose verdict beg
                     (unwind-protect
                         (save-excursion
                           (goto-char beg)
                           (purview--read-choice verdict (purview--actions verdict beg)))
                       (delete-overlay glow)
                       (funcall fold-again)))))

;;;###autoload
(defun purview-correct (&optional all)
  "Offer the suggestions for the nearest error.  A digit picks one.
With a prefix argument ALL, go through every error in turn."
  (interactive "P")
  (if all (purview-correct-all) (purview--correct-mark (purview--nearest-mark))))

;;;###autoload
(defun purview-correct-all ()
  "Offer the suggestions for each error in the region, or else the buffer."
  (interactive)
  (let ((place (1- (if (use-region-p) (region-beginning) (point-min))))
        (end (copy-marker (if (use-region-p) (region-end) (point-max)))))
    (save-window-excursion
      (while (when-let* ((mark (purview--find-mark place 1))
                         ((< (overlay-start mark) end)))
               (setq place (overlay-start mark))
               (purview--correct-mark mark)
               t)))
    (message "No more errors")))

;;;; The mouse

(defun purview-context-menu (menu click)
  "Add to MENU the choices for the mark at CLICK, if there is one."
  (when-let* ((mark (purview--mark-at (posn-point (event-start click))))
              (verdict (overlay-get mark 'purview))
              (beg (copy-marker (overlay-start mark))))
    (dolist (item (reverse (nconc (mapcar (lambda (text) (list text text)) (plist-get verdict :suggestions))
                                  (mapcar #'cdr (purview--actions verdict beg)))))
      (define-key menu (vector (make-symbol "purview"))
                  `(menu-item ,(car item)
                              ,(lambda ()
                                 (interactive)
                                 (with-current-buffer (marker-buffer beg)
                                   (purview--choose verdict beg (cadr item))))))))
  menu)

(defun purview-popup (click)
  "Show the choices for the mark at CLICK in a menu."
  (interactive "e")
  (with-current-buffer (window-buffer (posn-window (event-start click)))
    (popup-menu (purview-context-menu (make-sparse-keymap "Purview") click) click)))

(define-key purview-mark-map (kbd "M-$") #'purview-correct)
(define-key purview-mark-map (kbd "M-n") #'purview-next)
(define-key purview-mark-map (kbd "M-p") #'purview-previous)
(define-key purview-mark-map [down-mouse-3]
            '(menu-item "" purview-popup :filter (lambda (command) (unless context-menu-mode command))))

(provide 'purview-menu)
;;; purview-menu.el ends here
