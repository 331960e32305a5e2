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

;; A correction comes from a timer, and can change the length of the text.  Code
;; that keeps positions as integers meanwhile, as an open completion does, would
;; then act on the wrong place.  So the correction waits until that has ended.

(defcustom purview-hold-functions
  '(purview-hold-for-command
    purview-hold-for-completions
    purview-hold-for-variables
    purview-hold-for-repeat)
  "Functions that can hold automatic corrections back.
Each is called with no arguments in the buffer that would change.  While
one returns non-nil, errors are only marked, and it is called again after
each command.  Add one for any package that keeps buffer positions as
integers rather than markers."
  :group 'purview
  :type 'hook)

(defcustom purview-hold-variables
  '(completion-in-region-mode
    completion-preview-active-mode company-candidates ac-completing
    isearch-mode defining-kbd-macro
    overriding-terminal-local-map overriding-local-map
    yas--active-snippets tempel--active
    multiple-cursors-mode evil-mc-cursor-list iedit-mode
    evil-replace-state-minor-mode)
  "Corrections are held while any of these variables is non-nil."
  :group 'purview
  :type '(repeat symbol))

(defcustom purview-hold-commands
  '(dabbrev-expand
    hippie-expand cycle-spacing yank-pop er/expand-region
    evil-complete-next evil-complete-previous
    evil-complete-next-line evil-complete-previous-line
    evil-paste-after evil-paste-before evil-visual-paste
    evil-paste-pop evil-paste-pop-next)
  "Corrections are held straight after these commands.
Each remembers positions for the command that may follow it."
  :group 'purview
  :type '(repeat symbol))

(defvar purview--ended-command nil
  "The value of `num-input-keys' when a command last ended with the mode on.")

(defun purview-hold-for-command ()
  "Return non-nil if a command is still running, and waiting for input.
That covers `query-replace', the minibuffer and any recursive edit.
Corrections to text that is typed during the command are not held, since
the typing itself has already shifted the command's positions."
  (or (> (recursion-depth)
         (if purview--session
             (purview--session-key-depth purview--session)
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

(defun purview--active-hold ()
  "Return the first of `purview-hold-functions' to return non-nil.
One that signals an error counts too, since waiting is the safe choice."
  (run-hook-wrapped 'purview-hold-functions
                    (lambda (function)
                      (and (condition-case nil
                               (save-excursion (funcall function))
                             (error t))
                           function))))

;;;; Evil

;; Evil undoes an insertion as a whole, and repeats it by playing its keys
;; again: for the dot command, a count, or the other lines of a block.  A
;; correction must be part of both.  Nothing here loads evil.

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

(defun purview--evil-word-continues-p ()
  "Return non-nil if the word at which an insertion ends may still grow.
It may after a single command in Normal state, and when a count is about
to put copies of the insertion straight after it."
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
    (when (and (purview--text-equal-p beg end wrong)
               (purview--writable-p beg end))
      (purview--autocorrect beg wrong right))))

(defun purview--repeat-choice (offset old new)
  "Change OLD to the suggestion NEW, if it begins at OFFSET from point."
  (let* ((beg (+ (point) offset))
         (end (+ beg (length old))))
    (when (and (purview--text-equal-p beg end old)
               (purview--writable-p beg end))
      (purview--replace beg end new 'paste))))

(defun purview--set-up-evil ()
  "Keep evil from repeating the command `purview-accept'.
Elsewhere the command would find another mark, so `purview--repeat-choice'
repeats its change instead."
  (when (bound-and-true-p evil-local-mode)
    (evil-declare-not-repeat 'purview-accept)))

(defun purview--repeat-quoted-take-back ()
  "Take back the correction from `purview--quoted-correction', if any."
  (when-let* ((quoted (purview--quoted-correction)))
    (purview--take-back (car quoted) (cdr quoted) 'purview)))

;;;; From verdicts to marks

(defun purview--apply-verdicts (session reply beg end &optional existing)
  "Apply the verdicts in REPLY, to an event of SESSION about BEG to END.
EXISTING is non-nil for a region event.  A verdict is dropped if there has
been an edit at or before its text since the event was sent."
  (let ((unchanged-to (purview--session-unchanged-to session)))
    (when (or (not reply) (< unchanged-to end))
      (purview--need-check session (max 1 (min beg unchanged-to (point-max)))
                           (min (point-max) (+ end purview--context-after))))
    (when (and (plist-get reply :hidden) (< beg unchanged-to))
      (purview--note-hidden reply beg (min end unchanged-to)))
    (seq-doseq (verdict (plist-get reply :verdicts))
      (let ((low (1+ (plist-get verdict :start)))
            (high (1+ (plist-get verdict :end))))
        (when (and (< high unchanged-to)
                   (purview--text-equal-p low high (plist-get verdict :text))
                   (not (and existing
                             (purview--being-typed-p session low high))))
          (purview--apply-verdict session verdict low high))))))

(defun purview--being-typed-p (session beg end)
  "Return non-nil if the user is typing in SESSION between BEG and END."
  (when-let* ((at (purview--session-at session)))
    (<= beg at end)))

(defun purview--apply-verdict (session verdict beg end)
  "Apply VERDICT to the text from BEG to END in SESSION.
That marks or unmarks the text, and queues any automatic correction."
  (if (equal (plist-get verdict :verdict) "accept")
      (purview--unmark-words beg end)
    (purview--unmark beg end)
    (when-let* ((mark (purview--add-mark beg end verdict)))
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
  "Make the queued corrections of SESSION, unless they have to wait."
  (when (and (or (purview--session-queued session)
                 (purview--newly-quoted-correction session))
             ;; An edit would invalidate the reply, which will call this again.
             (not (purview--session-in-flight session))
             ;; So will the reply to the request that confirms the choices.
             (not (purview--session-pending session)))
    (if (purview--note-hold session)
        (purview--defer session #'purview--correct-after-hold)
      (purview--empty-queue session)
      (when-let* ((quoted (purview--newly-quoted-correction session)))
        (purview--evil-record #'purview--repeat-quoted-take-back)
        (purview--take-back (car quoted) (cdr quoted) 'purview)))))

(defun purview--empty-queue (session)
  "Make each queued correction of SESSION that is still safe, in order."
  (let ((queued (seq-sort-by #'car #'< (purview--session-queued session)))
        (purview--join-undo-step (or purview--join-undo-step
                                     (purview--join-undo-step-p))))
    (setf (purview--session-queued session) nil)
    (pcase-dolist (`(,beg . ,verdict) queued)
      (purview--make-correction session (marker-position beg) verdict)
      (set-marker beg nil))))

(defun purview--note-hold (session)
  "Return the function that is holding corrections back, or nil.
Also note it in SESSION, for the mode line."
  (force-mode-line-update)
  (setf (purview--session-held-by session) (purview--active-hold)))

(defun purview--join-undo-step-p ()
  "Return non-nil if a correction must not be an undo step of its own.
That is so once another command has changed the text since the typing,
because the user expects the next undo to reverse that command."
  (pcase (purview--evil-phase)
    ;; Evil itself makes one step of all that an insertion changes.
    ('inserting nil)
    ('commanding t)
    (_ (not (purview--typing-came-last-p)))))

(defun purview--newly-quoted-correction (session)
  "Return `purview--quoted-correction', if there is fresh typing in SESSION."
  ;; After an undo or a save, nothing counts as just typed.
  (and (purview--session-correct-from session)
       (purview--quoted-correction)))

(defun purview--correct-after-hold ()
  "Try again to make this buffer's queued corrections."
  (purview--make-corrections purview--session))

(defun purview--make-correction (session beg verdict)
  "Apply VERDICT at BEG in SESSION, if that is still safe."
  (let* ((wrong (plist-get verdict :text))
         (end (+ beg (length wrong)))
         (right (purview--first-suggestion verdict))
         (from-end (- end (point)))
         (correct-from (purview--session-correct-from session)))
    (when (and (purview--still-marked-p beg end verdict)
               (not (purview--point-in-word-p session beg end))
               (and correct-from (>= end correct-from))
               (not (purview--letter-p (char-after end)))
               (not (invisible-p beg))
               (purview--writable-p beg end)
               (not (and (eq (plist-get verdict :may_be_noun) t)
                         (purview--used-elsewhere-p wrong right))))
      (purview--evil-record #'purview--repeat-correction
                            (- beg (point)) wrong right)
      (purview--autocorrect beg wrong right)
      ;; Point was inside the word, on its last letter under evil.
      (when (< 0 from-end (length wrong))
        (goto-char (- (+ beg (length right)) from-end))))))

(defun purview--point-in-word-p (session beg end)
  "Return non-nil if point is in the word from BEG to END, which may yet grow.
It will not grow if SESSION counts it as finished, and point is at its end
or on its last letter, where evil puts it."
  (and (<= beg (point) end)
       (not (and (eql end (purview--session-finished-at session))
                 (>= (point) (1- end))))))

(defun purview--still-marked-p (beg end verdict)
  "Return non-nil if BEG to END has a mark that agrees with VERDICT."
  (when-let* (((purview--text-equal-p beg end (plist-get verdict :text)))
              (mark (car (purview--marks beg end))))
    (and (= (overlay-start mark) beg)
         (= (overlay-end mark) end)
         (equal (purview--first-suggestion (overlay-get mark 'purview))
                (purview--first-suggestion verdict)))))

;;;; Words that may be identifiers

(defconst purview--identifier-distance 500000
  "How far from point `purview--used-elsewhere-p' searches, in characters.")

(defun purview--used-elsewhere-p (word correction)
  "Return non-nil if the buffer may use WORD as an identifier.
The daemon is not sent all the code, so this looks for an occurrence that
has no mark and is not in a sentence.  Case is ignored, unless that is all
that CORRECTION changes."
  (save-excursion
    (save-restriction
      (save-match-data
        (widen)
        (let ((limit (min (point-max) (+ (point) purview--identifier-distance)))
              (case-fold-search (not (equal (downcase word)
                                            (downcase correction))))
              found)
          (goto-char (max (point-min) (- (point) purview--identifier-distance)))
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

(provide 'purview-autocorrect)
;;; purview-autocorrect.el ends here
