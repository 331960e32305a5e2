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
(require 'purview-history)
(require 'purview-ignored)
(require 'purview-marks)
(require 'purview-markup)
(require 'purview-words)

(autoload 'purview-correct-all "purview-proofread" nil t)

;;;; Folded text

;; The commands go to a mark, or change it, only where it can be seen.  Org
;; folds with overlays or with text properties, and is asked to open its own
;; folds.  Other modes say how in the overlay, as they do for isearch.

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

;;;; The prompt

;; The prompt lists suggestions and actions, each with a key, and also takes any
;; text.  A completion front end may return a candidate that matches the typed
;; text instead of that text.  So the input is tracked here, and comes first.

(cl-defstruct (purview--action
               (:constructor purview--action (key label run &optional settles))
               (:copier nil))
  "A choice other than a replacement.
KEY is in the form that `kbd' reads, LABEL is shown, and RUN is called.
If it also settles other verdicts, SETTLES is the predicate for those."
  key label run settles)

(defvar purview--prompt-input nil
  "The text typed at the prompt, or the value picked by a key, or nil.
It is nil if the user has since moved the front end's selection.")

(defvar purview--no-history nil
  "A history list that is thrown away.  Helm does not accept t for no history.")

(cl-defstruct (purview--item (:constructor purview--item (text key value))
                             (:type list) (:copier nil))
  "An item in the prompt's list.  It begins with its TEXT, so `assoc' finds it.
KEY picks it, and VALUE is a replacement or a `purview--action'."
  text key value)

(defun purview--prompt-items (suggestions actions)
  "Return the prompt's items for SUGGESTIONS and ACTIONS."
  (nconc (seq-mapn (lambda (text digit)
                     (purview--item text (string digit) text))
                   suggestions "123456789")
         (mapcar (lambda (action)
                   (purview--item (format "[%s]"
                                          (purview--action-label action))
                                  (purview--action-key action)
                                  action))
                 actions)))

(defun purview--prompt-map (items)
  "Return a keymap in which each of ITEMS has its key.
A character picks one only at an empty prompt."
  (let ((map (make-sparse-keymap)))
    (define-key map " " #'self-insert-command)
    (define-key map "?" #'self-insert-command)
    (pcase-dolist (`(,_ ,key ,value) items)
      (define-key map (kbd key)
        (lambda ()
          (interactive)
          (if (and (length= key 1) (< (minibuffer-prompt-end)
                                      (line-end-position)))
              (self-insert-command 1)
            (setq purview--prompt-input value)
            (exit-minibuffer)))))
    map))

(defun purview--prompt-text ()
  "Return the text at the prompt, or nil if there is none."
  (when-let* ((window (active-minibuffer-window)))
    (with-current-buffer (window-buffer window)
      (let ((text (buffer-substring-no-properties (minibuffer-prompt-end)
                                                  (save-excursion
                                                    (goto-char (point-min))
                                                    (forward-line)
                                                    (point)))))
        (unless (string-empty-p (setq text (string-remove-suffix "\n" text)))
          text)))))

(defun purview--completion-table (items)
  "Return a completion table of ITEMS.
Once there is text at the prompt, the table has that text and no actions."
  (let ((key-of (lambda (text)
                  (let ((key (purview--item-key (assoc text items))))
                    (propertize (format "%s " (or key " "))
                                'face 'help-key-binding)))))
    (lambda (string predicate action)
      (if (eq action 'metadata)
          `(metadata
            (category . purview)
            (display-sort-function . identity)
            (cycle-sort-function . identity)
            (affixation-function
             . ,(lambda (texts)
                  (mapcar (lambda (text) (list text (funcall key-of text) ""))
                          texts))))
        (complete-with-action action (purview--completion-candidates items)
                              string predicate)))))

(defun purview--completion-candidates (items)
  "Return the texts to offer from ITEMS, given what is at the prompt."
  (let ((typed (purview--prompt-text)))
    (if (and typed (not (assoc typed items)))
        (cons typed
              (seq-filter #'stringp (mapcar #'purview--item-value items)))
      (mapcar #'purview--item-text items))))

(defun purview--prepare-prompt (items)
  "Set the minibuffer up for ITEMS."
  (use-local-map (make-composed-keymap (purview--prompt-map items)
                                       (current-local-map)))
  (let (before)
    (add-hook 'post-command-hook
              (lambda ()
                ;; A command that moves neither text nor point moves the
                ;; front end's selection, which is then what is meant.
                (let ((now (cons (purview--prompt-text) (point))))
                  (setq purview--prompt-input
                        (unless (equal now before) (car now)))
                  (setq before now)))
              nil t))
  (when (and (eq completing-read-function #'completing-read-default)
             (not (seq-some (lambda (mode)
                              (and (boundp mode) (symbol-value mode)))
                            '(vertico-mode icomplete-mode mct-mode))))
    (let ((inhibit-message t))
      (minibuffer-completion-help))))

(defun purview--read-choice (prompt suggestions actions)
  "With PROMPT, ask for one of SUGGESTIONS or ACTIONS, or for any other text."
  (let* ((items (purview--prompt-items suggestions actions))
         (purview--prompt-input nil)
         (purview--no-history nil)
         (completed
          (minibuffer-with-setup-hook
              (:append (lambda () (purview--prepare-prompt items)))
            (completing-read (format-prompt
                              "%s" (and suggestions
                                        (purview--one-line (car suggestions)))
                              prompt)
                             (purview--completion-table items)
                             nil nil nil 'purview--no-history
                             (car suggestions))))
         (answer (or (unless (mouse-event-p last-input-event)
                       purview--prompt-input)
                     (substring-no-properties completed))))
    (or (purview--item-value (assoc answer items)) answer)))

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
