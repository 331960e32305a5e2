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
(require 'purview-marks)
(require 'purview-markup)
(require 'purview-words)

;;;; Folded text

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
Text is checked as the search reaches it.  A mark that cannot be shown
is passed over."
  (purview--require-mode)
  (let ((place from)
        (limit (if (> direction 0) (point-max) (point-min)))
        (wanted (lambda (mark)
                  (and (> (* direction (- (overlay-start mark) from)) 0)
                       (purview--revealable-p (overlay-start mark)))))
        found)
    (while (and (not found) (> (* direction (- limit place)) 0))
      (let* ((next (purview--in-bounds
                    (+ place (* direction purview--longest-subject))))
             (beg (purview--in-bounds (min place next)))
             (end (purview--in-bounds (max place next))))
        (purview--check-now beg end)
        (let ((marks (purview--marks beg end)))
          (setq found (seq-find wanted
                                (if (> direction 0) marks (reverse marks)))
                place next))))
    found))

(defun purview--nearest-mark ()
  "Return the mark at point, or the nearest in view, or nil.
One behind point is preferred."
  (purview--require-mode)
  (let* ((top (if (eq (window-buffer) (current-buffer)) (window-start) (point)))
         (beg (purview--in-bounds
               (max (min top (- (point) purview--context-before))
                    (- (point) (* 4 purview--longest-subject)))))
         (end (purview--in-bounds (+ (point) purview--longest-subject))))
    (purview--check-now beg end)
    (car (seq-sort-by (lambda (mark)
                        (if (< (overlay-start mark) (point))
                            (max 0 (- (point) (overlay-end mark)))
                          (1- (* 2 (- (overlay-start mark) (point))))))
                      #'<
                      (seq-remove (lambda (mark)
                                    (invisible-p (overlay-start mark)))
                                  (purview--marks beg end))))))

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

;; Eldoc speaks only after the commands that it knows.
(eldoc-add-command 'purview-next 'purview-previous)

;;;; The prompt

(cl-defstruct (purview--action (:constructor purview--action (key label run))
                               (:copier nil))
  "A choice other than a replacement.  KEY is in the form that `kbd' reads."
  key label run)

(defvar purview--answer nil
  "What has been typed or picked by a key at the prompt, if that came last.")

(defvar purview--no-history nil
  "A history that is thrown away.  Helm does not take t for none.")

(cl-defstruct (purview--choice (:constructor purview--choice (text key value))
                               (:type list) (:copier nil))
  "A line of the prompt's list.  It begins with its TEXT, so `assoc' finds it."
  text key value)

(defun purview--choices (suggestions actions)
  "Return SUGGESTIONS and ACTIONS as a list of choices."
  (nconc (seq-mapn (lambda (text digit)
                     (purview--choice text (string digit) text))
                   suggestions "123456789")
         (mapcar (lambda (action)
                   (purview--choice (format "[%s]"
                                            (purview--action-label action))
                                    (purview--action-key action)
                                    action))
                 actions)))

(defun purview--choice-map (choices)
  "Return a keymap in which each of CHOICES has its key.
A character picks one only at an empty prompt."
  (let ((map (make-sparse-keymap)))
    (define-key map " " #'self-insert-command)
    (define-key map "?" #'self-insert-command)
    (pcase-dolist (`(,_ ,key ,value) choices)
      (define-key map (kbd key)
                  (lambda ()
                    (interactive)
                    (if (and (length= key 1) (< (minibuffer-prompt-end)
                                                (line-end-position)))
                        (self-insert-command 1)
                      (setq purview--answer value)
                      (exit-minibuffer)))))
    map))

(defun purview--typed ()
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

(defun purview--choice-table (choices)
  "Return a completion table of CHOICES.
Once there is text at the prompt, it has that text and no action."
  (let ((key-of (lambda (text)
                  (let ((key (purview--choice-key (assoc text choices))))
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
        (complete-with-action action (purview--offered choices)
                              string predicate)))))

(defun purview--offered (choices)
  "Return the texts among CHOICES that go with what is at the prompt."
  (let ((typed (purview--typed)))
    (if (and typed (not (assoc typed choices)))
        (cons typed
              (seq-filter #'stringp (mapcar #'purview--choice-value choices)))
      (mapcar #'purview--choice-text choices))))

(defun purview--prepare-prompt (choices)
  "Set the minibuffer up for CHOICES."
  (use-local-map (make-composed-keymap (purview--choice-map choices)
                                       (current-local-map)))
  (let (before)
    (add-hook 'post-command-hook
              (lambda ()
                ;; A command that moves neither text nor point moves the
                ;; front end's selection, which is then what is meant.
                (let ((now (cons (purview--typed) (point))))
                  (setq purview--answer (unless (equal now before) (car now))
                        before now)))
              nil t))
  (when (and (eq completing-read-function #'completing-read-default)
             (not (seq-some (lambda (mode)
                              (and (boundp mode) (symbol-value mode)))
                            '(vertico-mode icomplete-mode mct-mode))))
    (let ((inhibit-message t))
      (minibuffer-completion-help))))

(defun purview--read-choice (prompt suggestions actions)
  "With PROMPT, ask for one of SUGGESTIONS or ACTIONS, or for any other text."
  (let* ((choices (purview--choices suggestions actions))
         (purview--answer nil)
         (purview--no-history nil)
         (completed
          (minibuffer-with-setup-hook
              (:append (lambda () (purview--prepare-prompt choices)))
            (completing-read (format-prompt "%s" (car suggestions) prompt)
                             (purview--choice-table choices)
                             nil nil nil 'purview--no-history
                             (car suggestions))))
         (answer (or (unless (mouse-event-p last-input-event) purview--answer)
                     (substring-no-properties completed))))
    (or (purview--choice-value (assoc answer choices)) answer)))

;;;; Acting on a choice

(defun purview--marked-p (verdict)
  "Return non-nil if VERDICT is against its text."
  (not (equal (plist-get verdict :verdict) "accept")))

(defun purview--real-word-error-p (verdict)
  "Return non-nil if VERDICT is against words that are in the lexicon."
  (and (purview--marked-p verdict) (not (eq (plist-get verdict :unknown) t))))

(defun purview--word-at (position most)
  "Return a verdict on the word at POSITION, with the MOST suggestions wanted.
Return nil if that is code, or no word."
  (purview--check-now position (1+ position))
  (let* ((stretch (save-restriction
                    (widen)
                    (purview--stretch (purview--session) position position
                                      'far)))
         (reply (apply #'purview--ask :type 'suggest :at (1- position)
                       :most most stretch)))
    (car (append (plist-get reply :verdicts) nil))))

(defun purview--saving-actions (verdict)
  "Return the actions that save the word of VERDICT, if it is about one word."
  (let* ((text (plist-get verdict :text))
         (word (if (purview--real-word-error-p verdict) (downcase text) text))
         (saver (lambda (key label scope)
                  (purview--action key label
                                   (lambda ()
                                     (purview--save-word word scope))))))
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
  "Return the actions that do away with the mark of VERDICT at the marker BEG."
  (let* ((length (length (plist-get verdict :text)))
         (rule (plist-get verdict :rule))
         (ignore (lambda ()
                   (purview--ignore beg (+ beg length))
                   (purview--unmark beg (+ beg length))))
         (switch-off (lambda ()
                       (purview--ask :type 'rule-off :rule rule)
                       (purview--recheck-all))))
    (when (purview--marked-p verdict)
      `(,@(purview--saving-actions verdict)
        ,(purview--action "=" "Ignore this instance" ignore)
        ,@(when (purview--real-word-error-p verdict)
            (list (purview--action "!" (format "Switch off the rule %s" rule)
                                   switch-off)))))))

(defun purview--choose (verdict beg choice &optional everywhere)
  "Act on CHOICE, a replacement or an action, for VERDICT at the marker BEG.
With EVERYWHERE, a replacement is made at every occurrence."
  (let* ((text (plist-get verdict :text))
         (end (+ beg (length text))))
    (cond ((not (purview--holds-p beg end text))
           (user-error "The text has changed"))
          ((purview--action-p choice) (funcall (purview--action-run choice)))
          ((member choice (list "" text)))
          (t (let ((others (and everywhere (purview--occurrences verdict beg))))
               (purview--as-one-undo-step
                (lambda ()
                  (purview--replace (marker-position beg) end choice 'chosen)
                  (dolist (other others)
                    (purview--replace-occurrence other text choice))))
               (purview--ask :type 'keystroke)
               (when everywhere
                 (message "Corrected %d %s" (1+ (length others))
                          (if others "occurrences" "occurrence"))))))))

;;;; Correcting every occurrence

(defun purview--occurrences (verdict here)
  "Return markers at the occurrences of the text of VERDICT, but for HERE.
Code is left out, and so is a real word where it has no mark."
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
                     (purview--same-fault-p verdict beg end))
            (push (copy-marker beg) found)))))
    found))

(defun purview--same-fault-p (verdict beg end)
  "Return non-nil if BEG to END has the fault of VERDICT too."
  (if (purview--real-word-error-p verdict)
      (progn (purview--check-now beg end)
             (seq-some (lambda (mark)
                         (and (= (overlay-start mark) beg)
                              (= (overlay-end mark) end)))
                       (purview--marks beg end)))
    (when-let* ((word (purview--word-at beg 0)))
      (and (= (1+ (plist-get word :start)) beg)
           (= (1+ (plist-get word :end)) end)))))

(defun purview--replace-occurrence (beg model right)
  "Replace the occurrence of MODEL at BEG with RIGHT, in its own case."
  (let* ((end (+ beg (length model)))
         (text (buffer-substring-no-properties beg end))
         (first (substring text 0 1))
         (cased (cond ((equal text model) right)
                      ((equal text (upcase text)) (upcase right))
                      ((equal first (downcase first)) (purview--uncapitalize
                                                       model right))
                      (t (concat (upcase (substring right 0 1))
                                 (substring (purview--uncapitalize model right)
                                            1))))))
    ;; The habit is learned once, from the occurrence that was asked about.
    (purview--replace (marker-position beg) end cased 'paste)))

(defun purview--uncapitalize (model right)
  "Return RIGHT without the capitals that it has from the slip MODEL."
  (cond ((equal model (downcase model)) right)
        ((equal model (upcase model)) (downcase right))
        (t (concat (downcase (substring right 0 1)) (substring right 1)))))

;;;; The commands that prompt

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

;;;; The context menu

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

(provide 'purview-correct)
;;; purview-correct.el ends here
