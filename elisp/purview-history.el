;;; purview-history.el --- Taking corrections back  -*- lexical-binding: t; -*-

;; SPDX-License-Identifier: MIT

;;; Commentary:

;; Makes an automatic correction, and remembers it so that it can be listed
;; and taken back however the text around it has changed.  It is remembered
;; in a text property, which unlike an overlay goes and comes back with its
;; text through undo.
;;
;; A recent correction also has a trace: an overlay that underlines it
;; faintly, until the user is typing some sentences further on.

;;; Code:

(require 'cl-lib)
(require 'seq)
(require 'subr-x)
(require 'tabulated-list)
(require 'purview-buffer)
(require 'purview-echo)
(require 'purview-marks)

(defcustom purview-trace-sentences 3
  "For how many sentences an automatic correction stays faintly underlined.
nil means not to underline it."
  :group 'purview
  :type '(choice (const :tag "Never underline it" nil) integer))

(defconst purview--max-sentence-length 300
  "How many characters count as a sentence, in text with no sentence ends.")

(defconst purview--listed-context 24
  "How many characters the list shows on each side of a correction.")

(cl-defstruct (purview--correction (:constructor purview--new-correction)
                                   (:copier nil))
  "An automatic correction.  Later ones have higher numbers."
  number buffer-id wrong right)

(defconst purview--quoted-typo-regexp "\\> \\(?:[[(]\\W?sic\\W\\|[-=]>\\|→\\)"
  "Matches the \"[sic]\" or arrow after a typo that is quoted on purpose.")

(defvar purview--last-correction-number 0
  "The number of the newest correction.")

(defvar-local purview--buffer-id nil
  "A number that tells this buffer's corrections from those yanked into it.")
(put 'purview--buffer-id 'permanent-local t)

(defvar-local purview--listed-buffer nil
  "The buffer whose corrections this one lists.")

(defvar-local purview--traces nil
  "The overlays on this buffer's recent corrections.")

(defvar purview--trace-map (make-sparse-keymap)
  "The keymap of a trace, for the mouse.")

(add-to-list 'text-property-default-nonsticky '(purview-correction . t))

;;;; Making a correction

(defun purview--buffer-id ()
  "Return a number that this buffer shares with its indirect buffers alone."
  (with-current-buffer (or (buffer-base-buffer) (current-buffer))
    (or purview--buffer-id
        (setq purview--buffer-id (cl-incf purview--last-correction-number)))))

(defun purview--autocorrect (beg wrong right)
  "Replace WRONG at BEG with RIGHT, as an automatic correction.
Remember it, highlight it, and name it in the echo area."
  (let ((correction (purview--new-correction
                     :number (cl-incf purview--last-correction-number)
                     :buffer-id (purview--buffer-id) :wrong wrong
                     :right right)))
    (purview--replace beg (+ beg (length wrong))
                      (propertize right 'purview-correction correction)
                      'purview))
  (let ((flash (make-overlay beg (+ beg (length right)) nil t nil)))
    (overlay-put flash 'face 'purview-flash)
    (run-at-time purview-flash-duration nil #'delete-overlay flash))
  (purview--add-trace beg wrong right)
  (purview--announce wrong right))

;;;; Traces

(defun purview--add-trace (beg wrong right)
  "Underline RIGHT at BEG, which has just replaced WRONG."
  (when purview-trace-sentences
    (let ((trace (make-overlay beg (+ beg (length right)) nil t nil)))
      (overlay-put trace 'purview-trace (purview--describe-change wrong right))
      (overlay-put trace 'evaporate t)
      ;; A mark on the same text matters more.
      (overlay-put trace 'priority -10)
      (overlay-put trace 'face 'purview-trace)
      (overlay-put trace 'keymap purview--trace-map)
      (overlay-put trace 'help-echo
                   (format "You typed \"%s\"; right-click to take it back"
                           (purview--one-line wrong)))
      (push trace purview--traces))))

(defun purview--traced-correction (trace)
  "Return the correction under TRACE as (POSITION . CORRECTION).
Return nil if its text has been edited since."
  (when-let* (((and trace (eq (overlay-buffer trace) (current-buffer))))
              (beg (overlay-start trace))
              ((<= (point-min) beg (point-max)))
              (correction (get-text-property beg 'purview-correction))
              ((purview--text-equal-p beg (overlay-end trace)
                                      (purview--correction-right correction))))
    (cons beg correction)))

(defun purview--sentences-apart-p (one other count)
  "Return non-nil if COUNT sentences lie between the positions ONE and OTHER."
  (or (> (abs (- one other)) (* count purview--max-sentence-length))
      ;; The first end is that of the sentence in which they begin.
      (> (let ((sentence-end-double-space nil))
           (how-many (concat "\\(?:" (sentence-end) "\\)\\|\n\n+")
                     (min one other) (max one other)))
         count)))

(defun purview--prune-traces (session)
  "Remove the traces that have been edited, or are far from typing in SESSION."
  (let ((at (purview--session-at session)))
    (dolist (trace purview--traces)
      (when (or (not (and purview-trace-sentences
                          (purview--traced-correction trace)))
                (and at (purview--sentences-apart-p (overlay-end trace) at
                                                    purview-trace-sentences)))
        (delete-overlay trace))))
  (setq purview--traces (seq-filter #'overlay-buffer purview--traces)))

(defun purview--remove-traces ()
  "Remove every trace from this buffer."
  (setq purview--traces nil)
  (save-restriction
    (widen)
    (dolist (overlay (overlays-in (point-min) (point-max)))
      (when (overlay-get overlay 'purview-trace)
        (delete-overlay overlay)))))

;;;; Taking a correction back

(defun purview--intact-corrections ()
  "Return the corrections whose text has not been edited since, newest first.
Each is (POSITION . CORRECTION)."
  (save-restriction
    (widen)
    (let ((beg (point-min))
          intact)
      (while (setq beg (text-property-not-all beg (point-max)
                                              'purview-correction nil))
        (let ((correction (get-text-property beg 'purview-correction))
              (end (next-single-property-change beg 'purview-correction
                                                nil (point-max))))
          (when (and (eql (purview--correction-buffer-id correction)
                          (purview--buffer-id))
                     (purview--text-equal-p
                      beg end (purview--correction-right correction)))
            (push (cons beg correction) intact))
          (setq beg end)))
      (seq-sort-by (lambda (entry) (purview--correction-number (cdr entry)))
                   #'> intact))))

(defun purview--quoted-correction ()
  "Return a correction just before point of a typo that was quoted on purpose.
That shows only once `purview--quoted-typo-regexp' has been typed after
it.  The value is (POSITION . CORRECTION), or nil."
  (save-excursion
    (save-match-data
      (when-let* ((start (max (point-min) (- (point) 16)))
                  ((re-search-backward purview--quoted-typo-regexp start t))
                  ((not (bobp)))
                  (correction (get-text-property (1- (point))
                                                 'purview-correction))
                  (right (purview--correction-right correction))
                  (beg (- (point) (length right)))
                  ((purview--text-equal-p beg (point) right))
                  ((purview--writable-p beg (point))))
        (cons beg correction)))))

(defun purview--take-back (beg correction &optional author)
  "Put back what CORRECTION replaced at BEG.
AUTHOR is as in `purview--author', and is `undo' by default."
  (let ((wrong (purview--correction-wrong correction))
        (right (purview--correction-right correction)))
    (save-restriction
      (widen)
      (purview--replace beg (+ beg (length right)) wrong (or author 'undo)))
    (setq purview--announced nil)
    (message "Put back \"%s\" for \"%s\"" (purview--one-line wrong)
             (purview--one-line right))))

;;;###autoload
(defun purview-take-back ()
  "Take back the last automatic correction, wherever point is.
With point on one that is still underlined, take that one back instead.
The place is then left alone.  Repeat to take back earlier ones: if
this is bound to several keys, the last of them is enough."
  (interactive)
  (let ((last (or (purview--traced-correction (purview--trace-at-point))
                  (car (purview--intact-corrections))
                  (user-error "No correction to take back"))))
    (purview--take-back (car last) (cdr last)))
  (purview--repeat-on-last-key #'purview-take-back))

(defun purview--repeat-on-last-key (command)
  "If several keys have run COMMAND, let the last of them run it again."
  (let ((keys (this-single-command-keys))
        (map (make-sparse-keymap)))
    (when (and (length> keys 1) (eq (key-binding keys) command))
      (define-key map (vector last-command-event) command)
      (set-transient-map map t))))

;;;; The list of corrections

(defvar purview-corrections-mode-map
  (let ((map (make-sparse-keymap)))
    (define-key map (kbd "RET") #'purview-corrections-visit)
    (define-key map "u" #'purview-corrections-take-back)
    map)
  "Keys in the list of corrections.")

(define-derived-mode purview-corrections-mode tabulated-list-mode "Corrections"
  "List Purview's automatic corrections, newest first."
  (setq tabulated-list-format
        [("Line" 6 nil :right-align t) ("Typed" 14 t) ("Became" 14 t)
         ("Context" 0 nil)]
        tabulated-list-entries #'purview--correction-rows)
  (tabulated-list-init-header))

(defun purview--listed-corrections ()
  "Return the intact corrections of the buffer that this one lists."
  (when (buffer-live-p purview--listed-buffer)
    (with-current-buffer purview--listed-buffer
      (purview--intact-corrections))))

(defun purview--in-context (beg text)
  "Return TEXT, which is at BEG, highlighted among the words around it."
  (save-restriction
    (widen)
    (let* ((end (+ beg (length text)))
           (from (max (point-min) (- beg purview--listed-context)))
           (to (min (point-max) (+ end purview--listed-context)))
           (before (buffer-substring-no-properties from beg))
           (after (buffer-substring-no-properties end to)))
      ;; A word that the limit cuts through is left out.
      (when (purview--letter-p (char-before from))
        (setq before (string-trim-left before "[^ \t\n]+")))
      (when (purview--letter-p (char-after to))
        (setq after (string-trim-right after "[^ \t\n]+")))
      (string-trim (purview--one-line
                    (concat before (propertize text 'face 'match) after))))))

(defun purview--correction-rows ()
  "Return the rows of the list of corrections."
  (mapcar (pcase-lambda (`(,beg . ,correction))
            (let ((wrong (purview--correction-wrong correction))
                  (right (purview--correction-right correction)))
              (with-current-buffer purview--listed-buffer
                (list correction
                      (vector (number-to-string (line-number-at-pos beg t))
                              (purview--one-line wrong)
                              (purview--one-line right)
                              (purview--in-context beg right))))))
          (purview--listed-corrections)))

(defun purview--listed-correction ()
  "Return the correction on this line of the list, as (POSITION . CORRECTION)."
  (or (rassq (or (tabulated-list-get-id) (user-error "No correction here"))
             (purview--listed-corrections))
      (user-error "That text has changed since")))

(defun purview-corrections-visit ()
  "Show the correction on this line."
  (interactive)
  (let ((position (car (purview--listed-correction))))
    (pop-to-buffer purview--listed-buffer)
    (goto-char position)))

(defun purview-corrections-take-back ()
  "Take back the correction on this line."
  (interactive)
  (let ((listed (purview--listed-correction)))
    (with-current-buffer purview--listed-buffer
      (purview--take-back (car listed) (cdr listed))))
  (tabulated-list-print t))

;;;###autoload
(defun purview-list-corrections ()
  "List this buffer's automatic corrections."
  (interactive)
  (let ((buffer (current-buffer)))
    (with-current-buffer (get-buffer-create "*Purview corrections*")
      (purview-corrections-mode)
      (setq purview--listed-buffer buffer)
      (tabulated-list-print)
      (display-buffer (current-buffer)))))

(provide 'purview-history)
;;; purview-history.el ends here
