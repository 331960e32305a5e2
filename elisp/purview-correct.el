;;; purview-correct.el --- Choosing a correction  -*- lexical-binding: t; -*-

;; SPDX-License-Identifier: MIT

;;; Commentary:

;; The commands that move to an error and offer its suggestions, at a prompt
;; or in a menu.  Besides a replacement, the user can choose an action, such
;; as saving the word or ignoring the mark.

;;; Code:

(require 'cl-lib)
(require 'seq)
(require 'subr-x)
(require 'purview-autocorrect)
(require 'purview-buffer)
(require 'purview-echo)
(require 'purview-events)
(require 'purview-folding)
(require 'purview-history)
(require 'purview-ignored)
(require 'purview-marks)
(require 'purview-markup)
(require 'purview-minibuffer)
(require 'purview-words)

(autoload 'purview-correct-all "purview-proofread" nil t)

;;;; Moving to a mark

(defun purview--find-mark (from direction)
  "Return the first mark that begins beyond FROM in DIRECTION, 1 or -1, or nil.
Text is checked as the search reaches it.  A mark that cannot be revealed
is skipped."
  (purview--require-mode)
  (let ((place from)
        (limit (if (> direction 0) (point-max) (point-min)))
        (wanted (lambda (mark)
                  (and (> (* direction (- (overlay-start mark) from)) 0)
                       (purview--revealable-p (overlay-start mark)))))
        found)
    (while (and (not found) (> (* direction (- limit place)) 0))
      (let* ((next (purview--clamp
                    (+ place (* direction purview--max-range))))
             (beg (purview--clamp (min place next)))
             (end (purview--clamp (max place next))))
        (purview--check-now beg end)
        (let ((marks (purview--marks beg end)))
          (setq found (seq-find wanted
                                (if (> direction 0) marks (reverse marks)))
                place next))))
    found))

(defun purview--nearest-mark ()
  "Return the mark at point, or the nearest in view, or nil."
  (purview--require-mode)
  (let* ((top (if (eq (window-buffer) (current-buffer)) (window-start) (point)))
         (beg (purview--clamp
               (max (min top (- (point) purview--context-before))
                    (- (point) (* 4 purview--max-range)))))
         (end (purview--clamp (+ (point) purview--max-range))))
    (purview--check-now beg end)
    (let ((visible (seq-remove (lambda (mark)
                                 (invisible-p (overlay-start mark)))
                               (purview--marks beg end))))
      (car (seq-sort-by #'purview--mark-distance #'< visible)))))

(defun purview--mark-distance (mark)
  "Return how far MARK is from point.
Distance ahead of point counts about double, so a mark behind is preferred."
  (if (< (overlay-start mark) (point))
      (max 0 (- (point) (overlay-end mark)))
    (1- (* 2 (- (overlay-start mark) (point))))))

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

;; Eldoc shows its message only after the commands that it knows.
(eldoc-add-command 'purview-next 'purview-previous)

;;;; Acting on a choice

(defun purview--error-verdict-p (verdict)
  "Return non-nil if VERDICT is an error, with or without a correction."
  (not (equal (plist-get verdict :verdict) "accept")))

(defun purview--real-word-error-p (verdict)
  "Return non-nil if VERDICT is an error in words that the lexicon has."
  (and (purview--error-verdict-p verdict)
       (not (eq (plist-get verdict :unknown) t))))

(defun purview--verdict-at (position most)
  "Return a verdict on the word at POSITION, with up to MOST suggestions.
Return nil if there is code or no word there."
  (purview--check-now position (1+ position))
  (let* ((stretch (save-restriction
                    (widen)
                    (purview--stretch (purview--current-session)
                                      position position 'far)))
         (reply (apply #'purview--request-and-wait
                       :type 'suggest :at (1- position) :most most stretch)))
    (car (append (plist-get reply :verdicts) nil))))

(defun purview--saving-actions (verdict)
  "Return the actions that save the word of VERDICT, if it is about one word."
  (let* ((text (plist-get verdict :text))
         (word (if (purview--real-word-error-p verdict) (downcase text) text))
         (forms (concat "\\`" (regexp-quote word) "\\(?:['’]?s\\)?\\'"))
         (same-word (lambda (other)
                      (let ((case-fold-search t))
                        (string-match-p forms (plist-get other :text)))))
         (saver (lambda (key label scope)
                  (purview--action key label
                                   (lambda () (purview--save-word word scope))
                                   same-word))))
    (unless (string-match-p "[[:space:]\n]" word)
      (delq nil
            (list (funcall saver "@" "Save the word for good" 'user)
                  (and (purview--directory)
                       (funcall saver "/" "Save the word for this directory"
                                'directory))
                  (funcall saver "*" "Save the word in this file" 'file)
                  (funcall saver "+" "Accept the word until Emacs exits"
                           'session))))))

(defun purview--mark-actions (verdict beg)
  "Return the actions that remove the mark of VERDICT, at the marker BEG."
  (let* ((length (length (plist-get verdict :text)))
         (rule (plist-get verdict :rule))
         (ignore (lambda () (purview--ignore-for-good beg (+ beg length))))
         (same-rule (lambda (other) (equal (plist-get other :rule) rule)))
         (switch-off (lambda ()
                       (purview--request-and-wait :type 'rule-off :rule rule)
                       (purview--recheck-all))))
    (when (purview--error-verdict-p verdict)
      `(,@(purview--saving-actions verdict)
        ,(purview--action "=" "Ignore this instance" ignore)
        ,@(when (purview--real-word-error-p verdict)
            (list (purview--action "!" (format "Switch off the rule %s" rule)
                                   switch-off same-rule)))))))

(defun purview--choose (verdict beg choice &optional everywhere)
  "Act on CHOICE, a replacement or an action, for VERDICT at the marker BEG.
With EVERYWHERE, a replacement is made at every occurrence."
  (let* ((text (plist-get verdict :text))
         (end (+ beg (length text))))
    (cond ((not (purview--text-equal-p beg end text))
           (user-error "The text has changed"))
          ((purview--action-p choice) (funcall (purview--action-run choice)))
          ((member choice (list "" text)))
          (t (let ((others (and everywhere (purview--occurrences verdict beg))))
               (purview--as-one-undo-step
                (lambda ()
                  (purview--replace (marker-position beg) end choice 'chosen)
                  (dolist (other others)
                    (purview--replace-occurrence other text choice))))
               (purview--request-and-wait :type 'keystroke)
               (when everywhere
                 (message "Corrected %d %s" (1+ (length others))
                          (if others "occurrences" "occurrence"))))))))

;;;; Correcting every occurrence

(defun purview--occurrences (verdict here)
  "Return markers at the other occurrences of the text of VERDICT.
Leave out the one at HERE, any in code, and a real word where it has no
mark."
  (let ((text (plist-get verdict :text))
        (case-fold-search t)
        found)
    (save-excursion
      (goto-char (point-min))
      (while (search-forward text nil t)
        (let ((beg (match-beginning 0))
              (end (point)))
          (when (and (/= beg here)
                     (not (purview--letter-p (char-before beg)))
                     (not (purview--letter-p (char-after end)))
                     (purview--writable-p beg end)
                     (purview--same-error-p verdict beg end))
            (push (copy-marker beg) found)))))
    found))

(defun purview--same-error-p (verdict beg end)
  "Return non-nil if the text from BEG to END has the same error as VERDICT."
  (if (purview--real-word-error-p verdict)
      (progn (purview--check-now beg end)
             (seq-some (lambda (mark)
                         (and (= (overlay-start mark) beg)
                              (= (overlay-end mark) end)))
                       (purview--marks beg end)))
    (when-let* ((word (purview--verdict-at beg 0)))
      (and (= (1+ (plist-get word :start)) beg)
           (= (1+ (plist-get word :end)) end)))))

(defun purview--replace-occurrence (beg wrong right)
  "Replace the occurrence of WRONG at BEG with RIGHT, keeping its case."
  (let* ((end (+ beg (length wrong)))
         (text (buffer-substring-no-properties beg end))
         (first (substring text 0 1))
         (lower (purview--uncapitalize wrong right))
         (cased (cond ((equal text wrong) right)
                      ((equal text (upcase text)) (upcase right))
                      ((equal first (downcase first)) lower)
                      (t (concat (upcase (substring right 0 1))
                                 (substring lower 1))))))
    ;; The habit is learned once, from the occurrence that was asked about.
    (purview--replace (marker-position beg) end cased 'paste)))

(defun purview--uncapitalize (wrong right)
  "Return RIGHT without the capitals that it has copied from WRONG."
  (cond ((equal wrong (downcase wrong)) right)
        ((equal wrong (upcase wrong)) (downcase right))
        (t (concat (downcase (substring right 0 1)) (substring right 1)))))

;;;; The commands that prompt

(defun purview--prompt-for-verdict (verdict position
                                            &optional more-actions lead)
  "Ask what to do about VERDICT at POSITION, do it, and return the choice.
MORE-ACTIONS are offered too.  The prompt begins with LEAD, if given."
  (let* ((beg (copy-marker position))
         (end (+ beg (length (plist-get verdict :text))))
         (highlight (make-overlay beg end))
         (fold-again (purview--reveal-briefly position)))
    ;; Whatever is chosen, a correction that was held must not overrule it.
    (purview--unqueue (purview--current-session)
                      (lambda (start _) (= start beg)))
    (overlay-put highlight 'face 'purview-chosen)
    (unwind-protect
        (pcase-let ((`(,choice . ,everywhere)
                     (save-excursion
                       (goto-char beg)
                       (purview--ask-choice verdict beg more-actions lead))))
          (purview--choose verdict beg choice everywhere)
          choice)
      (delete-overlay highlight)
      (funcall fold-again))))

(defun purview--ask-choice (verdict beg more-actions lead)
  "Ask about VERDICT at the marker BEG, offering MORE-ACTIONS too.
The prompt begins with LEAD.  Return (CHOICE . EVERYWHERE)."
  (let* ((text (purview--one-line (plist-get verdict :text)))
         (reason (plist-get verdict :message))
         (suggestions (purview--suggestions verdict))
         (everywhere (purview--action "%" "Correct every occurrence" #'ignore))
         (choice (purview--read-choice
                  (concat lead "Correct \"" text "\""
                          (and (length> reason 0) (concat "? " reason)))
                  suggestions
                  `(,everywhere ,@(purview--mark-actions verdict beg)
                                ,@more-actions))))
    (if (eq choice everywhere)
        (cons (purview--read-choice (format "Correct every \"%s\"" text)
                                    suggestions nil)
              t)
      (list choice))))

(defun purview--prompt-for-mark (mark &optional more-actions)
  "Ask what to do about MARK, offering MORE-ACTIONS too.
Do it, and return the choice."
  (purview--prompt-for-verdict (overlay-get mark 'purview) (overlay-start mark)
                               more-actions))

(defconst purview--skip-action (purview--action "M-n" "Skip" #'ignore)
  "The action that goes on to the next error.")
(defconst purview--back-action (purview--action "M-p" "Back" #'ignore)
  "The action that goes back to the error before.")

(defun purview--prompt-for-marks (mark)
  "Ask what to do about MARK, with keys that move to another mark."
  (save-window-excursion
    (while mark
      (let* ((place (overlay-start mark))
             (choice (purview--prompt-for-mark
                      mark (list purview--skip-action purview--back-action)))
             (move (cond ((eq choice purview--skip-action) 1)
                         ((eq choice purview--back-action) -1))))
        (setq mark (and move
                        (or (purview--find-mark place move)
                            ;; With no mark that way, stay on this one.
                            (purview--find-mark (1- place) 1))))))))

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
                 (purview--prompt-for-marks mark)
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
    (purview--check-now (purview--clamp (1- place))
                        (purview--clamp (1+ place)))
    (let* ((mark (purview--mark-at place))
           (verdict (unless mark (purview--verdict-at place 9))))
      (cond ((invisible-p (max (point-min) (1- place)))
             (user-error "The text at point is hidden"))
            (mark (purview--prompt-for-mark mark))
            (verdict (purview--prompt-for-verdict
                      verdict (1+ (plist-get verdict :start))))
            (t (user-error "No word to check at point"))))))

;;;; The context menu

(defun purview-context-menu (menu click)
  "Add to MENU the choices for the mark or the recent correction at CLICK."
  (let ((position (posn-point (event-start click))))
    (when-let* ((trace (purview--trace-at position)))
      (purview--add-trace-to-menu menu trace))
    (when-let* ((mark (purview--mark-at position)))
      (purview--add-mark-to-menu menu mark)))
  menu)

(defun purview--add-trace-to-menu (menu trace)
  "Add an item to MENU that will take back the correction under TRACE."
  (when-let* ((traced (purview--traced-correction trace)))
    (let ((label (format "Take back %s" (overlay-get trace 'purview-trace)))
          (command
           (lambda ()
             (interactive)
             (with-current-buffer (or (overlay-buffer trace) (current-buffer))
               (let ((now (or (purview--traced-correction trace)
                              (user-error "The text has changed"))))
                 (purview--take-back (car now) (cdr traced)))))))
      (define-key menu [purview-take-back] `(menu-item ,label ,command)))))

(defun purview--add-mark-to-menu (menu mark)
  "Add an item to MENU for each suggestion and action of MARK."
  (let* ((verdict (overlay-get mark 'purview))
         (beg (copy-marker (overlay-start mark)))
         (choices (append (purview--suggestions verdict)
                          (purview--mark-actions verdict beg))))
    (dolist (choice (reverse choices))
      (let ((label (if (stringp choice) choice (purview--action-label choice)))
            (command (lambda ()
                       (interactive)
                       (with-current-buffer (marker-buffer beg)
                         (purview--choose verdict beg choice)))))
        (define-key menu (vector (make-symbol "purview"))
          `(menu-item ,label ,command))))))

(defun purview-popup (click)
  "Show the choices for the mark or the recent correction at CLICK in a menu."
  (interactive "e")
  (with-current-buffer (window-buffer (posn-window (event-start click)))
    (popup-menu (purview-context-menu (make-sparse-keymap "Purview") click)
                click)))

(provide 'purview-correct)
;;; purview-correct.el ends here
