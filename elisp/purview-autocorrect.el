;;; purview-autocorrect.el --- Acting on verdicts  -*- lexical-binding: t; -*-

;; SPDX-License-Identifier: MIT

;;; Commentary:

;; Turns the daemon's verdicts into marks and automatic corrections.
;;
;; Every error gets a mark.  If the daemon says that its correction is safe,
;; that is also queued.  The queue is applied as soon as nothing holds it
;; back.  The daemon has already judged the text, so the tests here are only
;; of what Emacs alone knows, such as where point is.

;;; Code:

(require 'cl-lib)
(require 'seq)
(require 'subr-x)
(require 'purview-buffer)
(require 'purview-history)
(require 'purview-marks)
(require 'purview-markup)
(require 'purview-options)

;;;; Holding corrections back

(defcustom purview-hold-functions
  '(purview-hold-for-command
    purview-hold-for-completions
    purview-hold-for-variables
    purview-hold-for-repeat)
  "Functions that can hold automatic corrections back.
Each is called with no arguments in the buffer that would change.  While
one returns non-nil the slips are only marked, and it is asked again
after each command.  Add one for any state that keeps plain positions."
  :group 'purview
  :type 'hook)

(defcustom purview-hold-variables
  '(completion-in-region-mode completion-preview-active-mode
    company-candidates ac-completing
    isearch-mode defining-kbd-macro
    overriding-terminal-local-map overriding-local-map
    yas--active-snippets tempel--active
    multiple-cursors-mode evil-mc-cursor-list iedit-mode
    evil-replace-state-minor-mode)
  "Corrections are held while any of these variables is non-nil."
  :group 'purview
  :type '(repeat symbol))

(defcustom purview-hold-commands
  '(dabbrev-expand hippie-expand cycle-spacing yank-pop er/expand-region
    evil-complete-next evil-complete-previous
    evil-complete-next-line evil-complete-previous-line
    evil-paste-after evil-paste-before evil-visual-paste
    evil-paste-pop evil-paste-pop-next)
  "Corrections are held straight after these commands.
Each remembers positions for the command that may follow it."
  :group 'purview
  :type '(repeat symbol))

(defvar purview--ended-command nil
  "The value of `num-input-keys' when a command last ended in Purview's sight.")

(defun purview-hold-for-command ()
  "Return non-nil if a command is under way, and waiting.
That covers `query-replace', the minibuffer and any recursive edit.
Text that is typed while the command waits is not held by it, as the
typing itself moves the same positions."
  (or (> (recursion-depth)
         (if purview--own-session
             (purview--session-depth purview--own-session)
           0))
      (and real-this-command
           (not (eql purview--ended-command num-input-keys)))))

(defun purview-hold-for-completions ()
  "Return non-nil if a window lists completions for this buffer."
  (seq-some (lambda (window)
              (eq (current-buffer)
                  (buffer-local-value 'completion-reference-buffer
                                      (window-buffer window))))
            (window-list-1 nil 'no-minibuffer 'visible)))

(defun purview-hold-for-variables ()
  "Return the first of `purview-hold-variables' that is non-nil."
  (seq-find (lambda (variable) (and (boundp variable) (symbol-value variable)))
            purview-hold-variables))

(defun purview-hold-for-repeat ()
  "Return non-nil if the last command was among `purview-hold-commands'."
  (memq last-command purview-hold-commands))

(defun purview--holder ()
  "Return the first of `purview-hold-functions' to return non-nil.
One that fails counts too, as the text is then safe."
  (run-hook-wrapped 'purview-hold-functions
                    (lambda (function)
                      (and (condition-case nil
                               (save-excursion (funcall function))
                             (error t))
                           function))))

;;;; Evil

(declare-function evil-repeat-record "ext:evil-repeat" (info))
(declare-function evil-declare-not-repeat "ext:evil-common" (command))
(defvar evil-insert-count)
(defvar evil-insert-lines)
(defvar evil-state)

(defun purview--evil-phase ()
  "Return what evil is doing in this buffer, as far as undo is concerned.
That is `inserting' while it gathers changes into one step, `commanding'
in a state where keys are commands, and otherwise nil."
  (cond ((not (bound-and-true-p evil-local-mode)) nil)
        ((bound-and-true-p evil-undo-list-pointer) 'inserting)
        ((not (memq evil-state '(insert replace emacs))) 'commanding)))

(defun purview--evil-word-goes-on-p ()
  "Return non-nil if more may be added to the word at which an insertion ends.
So it may after a single command in Normal state, and when a count is
about to put copies of the insertion straight after it."
  (or (eq this-command 'evil-execute-in-normal-state)
      (and (eq evil-state 'insert)
           (> (or evil-insert-count 1) 1)
           (not evil-insert-lines))))

(defun purview--evil-record (function &rest arguments)
  "Have evil's repeats of this insertion call FUNCTION with ARGUMENTS here.
A repeat must make the same corrections as the insertion, or a backspace
over one of them could erase something else."
  (when (and (bound-and-true-p evil-local-mode)
             (memq evil-state '(insert replace)))
    (evil-repeat-record (cons function arguments))))

(defun purview--repeat-correction (offset wrong right)
  "Change WRONG to RIGHT, if it begins at OFFSET from point."
  (let* ((beg (+ (point) offset))
         (end (+ beg (length wrong))))
    (when (and (purview--holds-p beg end wrong) (purview--writable-p beg end))
      (purview--correct-unasked beg wrong right))))

(defun purview--repeat-choice (offset old new)
  "Change OLD to the suggestion NEW, if it begins at OFFSET from point."
  (let* ((beg (+ (point) offset))
         (end (+ beg (length old))))
    (when (and (purview--holds-p beg end old) (purview--writable-p beg end))
      (purview--replace beg end new 'paste))))

(defun purview--follow-evil ()
  "Keep evil from repeating the key of `purview-accept'.
Elsewhere that would find some other mark, so its change is repeated."
  (when (bound-and-true-p evil-local-mode)
    (evil-declare-not-repeat 'purview-accept)))

(defun purview--repeat-belied-take-back ()
  "Take back a correction that the words before point show to have been wrong."
  (when-let* ((belied (purview--belied-correction)))
    (purview--take-back (car belied) (cdr belied) 'purview)))

;;;; From verdicts to marks

(defun purview--take-verdicts (session reply beg end &optional existing)
  "Act on REPLY to an event of SESSION about BEG to END.
EXISTING says that it was a region event.  A verdict counts only if no
edit has been made at or before it since."
  (let ((intact-to (purview--session-intact-to session)))
    (when (or (not reply) (< intact-to end))
      (purview--need-check session (max 1 (min beg intact-to (point-max)))
                           (min (point-max) (+ end purview--context-after))))
    (when (and (plist-get reply :hidden) (< beg intact-to))
      (purview--note-hidden reply beg (min end intact-to)))
    (seq-doseq (verdict (plist-get reply :verdicts))
      (let ((low (1+ (plist-get verdict :start)))
            (high (1+ (plist-get verdict :end))))
        (when (and (< high intact-to)
                   (purview--holds-p low high (plist-get verdict :text))
                   (not (and existing
                             (purview--being-typed-p session low high))))
          (purview--take-verdict session verdict low high))))))

(defun purview--being-typed-p (session beg end)
  "Return non-nil if the writer of SESSION is in the word from BEG to END."
  (when-let* ((at (purview--session-at session)))
    (<= beg at end)))

(defun purview--take-verdict (session verdict beg end)
  "Mark or clear BEG to END in SESSION, according to VERDICT."
  (purview--unmark beg end)
  (unless (equal (plist-get verdict :verdict) "accept")
    (when-let* ((mark (purview--mark beg end verdict)))
      (overlay-put mark 'purview-unfinished
                   (eql end (purview--session-at session)))))
  (when (eq (plist-get verdict :auto) t)
    (purview--unqueue session (lambda (start _) (= start beg)))
    (push (cons (copy-marker beg) verdict) (purview--session-queued session))))

(defun purview--unqueue (session predicate)
  "Drop each queued correction of SESSION whose bounds satisfy PREDICATE."
  (cl-callf2 seq-remove
      (pcase-lambda (`(,beg . ,verdict))
        (funcall predicate beg (+ beg (length (plist-get verdict :text)))))
      (purview--session-queued session)))

;;;; Making the queued corrections

(defun purview--make-corrections (session)
  "Make the corrections that SESSION has queued, or plan to."
  (cond ((not (or (purview--session-queued session)
                  (purview--belied session))))
        ;; An edit would void the reply, which leads here again.
        ((purview--session-busy session))
        ;; The request that follows these leads here again too.
        ((purview--session-choices session))
        ((purview--note-holder session)
         (purview--put-off session #'purview--correct-after-hold))
        (t (let ((queued (seq-sort-by #'car #'<
                                      (purview--session-queued session)))
                 (purview--join-undo-step (or purview--join-undo-step
                                              (purview--join-undo-step-p))))
             (setf (purview--session-queued session) nil)
             (pcase-dolist (`(,beg . ,verdict) queued)
               (purview--make-correction session (marker-position beg) verdict)
               (set-marker beg nil)))
           (when-let* ((belied (purview--belied session)))
             (purview--evil-record #'purview--repeat-belied-take-back)
             (purview--take-back (car belied) (cdr belied) 'purview)))))

(defun purview--note-holder (session)
  "Return what is holding corrections.
Note that in SESSION, for the mode line."
  (force-mode-line-update)
  (setf (purview--session-holder session) (purview--holder)))

(defun purview--join-undo-step-p ()
  "Return non-nil if a correction must not be an undo step of its own.
That is so once the writer has left off typing for another command,
since the next undo is meant for that."
  (pcase (purview--evil-phase)
    ;; Evil itself makes one step of all that an insertion changes.
    ('inserting nil)
    ('commanding t)
    (_ (not (purview--typing-came-last-p)))))

(defun purview--belied (session)
  "Return a correction that the latest typing in SESSION has proved wrong."
  ;; After an undo or a save, nothing counts as just typed.
  (and (purview--session-unsaved-from session)
       (purview--belied-correction)))

(defun purview--correct-after-hold ()
  "Try this buffer's queued corrections again."
  (purview--make-corrections purview--own-session))

(defun purview--make-correction (session beg verdict)
  "Apply VERDICT at BEG in SESSION, if that is still safe."
  (let* ((wrong (plist-get verdict :text))
         (end (+ beg (length wrong)))
         (right (purview--first-suggestion verdict))
         (from-end (- end (point)))
         (unsaved-from (purview--session-unsaved-from session)))
    (when (and (purview--still-marked-p beg end verdict)
               (not (purview--in-use-p session beg end))
               (and unsaved-from (>= end unsaved-from))
               (not (purview--letter-p (char-after end)))
               (not (invisible-p beg))
               (purview--writable-p beg end)
               (not (and (eq (plist-get verdict :may_be_noun) t)
                         (purview--used-elsewhere-p wrong right))))
      (purview--evil-record #'purview--repeat-correction
                            (- beg (point)) wrong right)
      (purview--correct-unasked beg wrong right)
      (when (< 0 from-end (length wrong))
        (goto-char (- (+ beg (length right)) from-end))))))

(defun purview--in-use-p (session beg end)
  "Return non-nil if point is on BEG to END, and the writer may go on with that.
They will not if SESSION has them leave off at END.  Point is then
there, or on the last letter, where evil puts it."
  (and (<= beg (point) end)
       (not (and (eql end (purview--session-finished session))
                 (>= (point) (1- end))))))

(defun purview--still-marked-p (beg end verdict)
  "Return non-nil if BEG to END has a mark that agrees with VERDICT."
  (when-let* (((purview--holds-p beg end (plist-get verdict :text)))
              (mark (car (purview--marks beg end))))
    (and (= (overlay-start mark) beg)
         (= (overlay-end mark) end)
         (equal (purview--first-suggestion (overlay-get mark 'purview))
                (purview--first-suggestion verdict)))))

;;;; Words that may be identifiers

(defconst purview--identifier-reach 500000
  "How far from point a word is looked for before it is changed unasked.")

(defun purview--used-elsewhere-p (word correction)
  "Return non-nil if the buffer may have WORD as an identifier.
The daemon is not sent all the code, so this goes by its having no mark.
Case is ignored, unless that is all that CORRECTION changes."
  (save-excursion
    (save-restriction
      (save-match-data
        (widen)
        (let ((limit (min (point-max) (+ (point) purview--identifier-reach)))
              (case-fold-search (not (equal (downcase word)
                                            (downcase correction))))
              found)
          (goto-char (max (point-min) (- (point) purview--identifier-reach)))
          (while (and (not found) (search-forward word limit t))
            (let ((beg (match-beginning 0)))
              (setq found (not (or (purview--in-name-p (char-before beg))
                                   (purview--in-name-p (char-after))
                                   (purview--marks beg (point))
                                   (purview--in-sentence-p beg))))))
          found)))))

(defun purview--in-sentence-p (beg)
  "Return non-nil if the word from BEG to point has plain words around it."
  (and (eq (char-before beg) ?\s)
       (purview--letter-p (char-before (1- beg)))
       (looking-at-p " [[:alpha:]]\\|[.!?][ \n]")))

(defun purview--in-name-p (char)
  "Return non-nil if CHAR can be part of an identifier."
  (or (eq char ?_) (purview--letter-p char)))

(provide 'purview-autocorrect)
;;; purview-autocorrect.el ends here
