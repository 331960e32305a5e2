;;; purview-marks.el --- Underlining errors  -*- lexical-binding: t; -*-

;; SPDX-License-Identifier: MIT

;;; Commentary:

;; A mark is an overlay that underlines an error.  Its `purview' property is
;; the daemon's verdict: a plist with the text, the suggestions, a probability
;; and a message.  This file makes, finds and describes marks.

;;; Code:

(require 'seq)
(require 'subr-x)
(require 'purview-buffer)
(require 'purview-options)

;;;; Faces

(defface purview-correctable
  '((((supports :underline (:style wave)))
     :underline (:style wave :color "#e03030"))
    (t :underline t :foreground "red"))
  "Face for an error that has a correction."
  :group 'purview)

(defface purview-unknown
  '((((supports :underline (:style wave)))
     :underline (:style wave :color "#b050e0"))
    (t :underline t :foreground "magenta"))
  "Face for an error that has no plausible correction."
  :group 'purview)

(defface purview-doubtful
  '((((supports :underline (:style wave)))
     :underline (:style wave :color "#c09020"))
    (t :underline t :foreground "yellow3"))
  "Face added to a correctable error when the correction is not likely."
  :group 'purview)

(defface purview-sure '((t :weight bold))
  "Face added to an error that is nearly certain."
  :group 'purview)

(defface purview-context '((t :inherit lazy-highlight))
  "Face for the words that decided the verdict at point."
  :group 'purview)

(defface purview-chosen '((t :inherit isearch))
  "Face for the error that is being asked about."
  :group 'purview)

(defface purview-flash '((t :inherit highlight))
  "Face for an automatic correction, for a moment after it is made."
  :group 'purview)

(defface purview-trace
  ;; In a terminal of 256 colors, Emacs 30 draws a gray underline bright blue.
  '((((type graphic)) :underline (:color "gray60"))
    (t :underline t))
  "Face for a recent automatic correction."
  :group 'purview)

;;;; Finding marks

(defun purview--marks (beg end)
  "Return each mark that overlaps BEG to END, in order."
  (sort (seq-filter (lambda (overlay) (overlay-get overlay 'purview))
                    (overlays-in beg end))
        (lambda (a b) (< (overlay-start a) (overlay-start b)))))

(defun purview--mark-at (position)
  "Return the mark at POSITION or ending there, if any."
  (seq-find (lambda (mark)
              (<= (overlay-start mark) position (overlay-end mark)))
            (reverse (purview--marks (max (point-min) (1- position))
                                     (min (point-max) (1+ position))))))

(defun purview--mark-visible-p (mark)
  "Return non-nil if MARK is neither hidden nor cut off by narrowing."
  (and (<= (point-min) (overlay-start mark) (overlay-end mark) (point-max))
       (not (invisible-p (overlay-start mark)))))

(defun purview--acceptable-p (mark)
  "Return non-nil if MARK has a suggestion that may be applied."
  (and (purview--suggestions (overlay-get mark 'purview))
       (purview--mark-visible-p mark)
       (purview--writable-p (overlay-start mark) (overlay-end mark))))

;;;; Describing verdicts

(defun purview--suggestions (verdict)
  "Return the list of the replacements in VERDICT."
  (append (plist-get verdict :suggestions) nil))

(defun purview--first-suggestion (verdict)
  "Return the best correction that VERDICT has, or nil."
  (car (purview--suggestions verdict)))

(defun purview--faces (verdict)
  "Return the faces for VERDICT, which are stronger for a likelier error."
  (let* ((probability (plist-get verdict :probability))
         (correctable (equal (plist-get verdict :verdict) "correct"))
         (face (if correctable 'purview-correctable 'purview-unknown)))
    (cond ((>= probability 0.9) (list 'purview-sure face))
          ((and correctable (< probability 0.5)) (list 'purview-doubtful face))
          (t (list face)))))

(defun purview--describe-verdict (verdict)
  "Return one line that gives the reason and the suggestions of VERDICT."
  (let ((shown (mapcar (lambda (suggestion) (propertize suggestion 'face 'bold))
                       (seq-take (purview--suggestions verdict) 3))))
    (format "%s%s%s (%d%%)" (plist-get verdict :message) (if shown ": " "")
            (string-join shown ", ")
            (round (* 100 (plist-get verdict :probability))))))

(defun purview--one-line (text)
  "Return TEXT with a space in place of each line break and its indentation."
  (replace-regexp-in-string "[ \t]*\n[ \t\n]*" " " text t t))

(defun purview--describe-change (old new)
  "Return a one-line description of OLD becoming NEW."
  (purview--one-line (format "%s → %s" old new)))

;;;; Adding and removing marks

(defvar purview-mark-map (make-sparse-keymap)
  "Keys that work with point on a mark.")

(defvar-local purview--to-commoner-forms nil
  "The changes that would make this buffer consistent, as (RARER . COMMONER).")

(defun purview--change-of (verdict)
  "Return (TEXT . SUGGESTION) for VERDICT, in lower case."
  (cons (downcase (or (plist-get verdict :text) ""))
        (downcase (or (car (append (plist-get verdict :suggestions) nil)) ""))))

(defun purview--leads-to-rarer-form-p (verdict)
  "Return non-nil if VERDICT is a guess in favor of a rarer form."
  (and purview--to-commoner-forms
       (not (equal (plist-get verdict :rule) "consistency"))
       (let ((change (purview--change-of verdict)))
         (member (cons (cdr change) (car change)) purview--to-commoner-forms))))

(defun purview--add-mark (beg end verdict)
  "Mark BEG to END with VERDICT, and return the mark.
Return nil if the user has chosen to ignore that text, or if VERDICT
leads from the buffer's commoner form of a word to its rarer one."
  (unless (or (purview--ignored-p beg end)
              (purview--leads-to-rarer-form-p verdict))
    (let ((mark (make-overlay beg end nil t nil)))
      (overlay-put mark 'purview verdict)
      (overlay-put mark 'evaporate t)
      (overlay-put mark 'keymap purview-mark-map)
      (overlay-put mark 'help-echo (purview--describe-verdict verdict))
      (overlay-put mark 'face (purview--faces verdict))
      mark)))

(defun purview--unmark (beg end)
  "Remove each mark that overlaps BEG to END."
  (mapc #'delete-overlay (purview--marks beg end)))

(defun purview--single-spaced (text)
  "Return TEXT with one space between its words, and none around them."
  (string-join (split-string text) " "))

(defun purview--ignore (beg end)
  "Leave BEG to END unmarked for as long as its words stay as they are."
  (let ((overlay (make-overlay beg end nil t nil)))
    (overlay-put overlay 'evaporate t)
    (overlay-put overlay 'purview-ignored
                 (purview--single-spaced
                  (buffer-substring-no-properties beg end)))))

(defun purview--unignore (beg end)
  "Forget which instances from BEG to END the user has chosen to ignore."
  (dolist (overlay (overlays-in beg end))
    (when (overlay-get overlay 'purview-ignored)
      (delete-overlay overlay))))

(defun purview--ignores-p (overlay beg end)
  "Return non-nil if OVERLAY was made to ignore the words from BEG to END."
  (when-let* ((text (overlay-get overlay 'purview-ignored)))
    (equal text (purview--single-spaced
                 (buffer-substring-no-properties beg end)))))

(defun purview--ignored-p (beg end)
  "Return non-nil if the user has chosen to ignore BEG to END."
  (seq-some (lambda (overlay) (purview--ignores-p overlay beg end))
            (overlays-in beg end)))

(defun purview--ignored-overlays (beg end)
  "Return the overlays from BEG to END whose text is still what was ignored."
  (seq-filter (lambda (overlay)
                (purview--ignores-p overlay (overlay-start overlay)
                                    (overlay-end overlay)))
              (overlays-in beg end)))

;;;; Marks that need the whole text

(defun purview--inconsistency-p (mark)
  "Return non-nil if MARK is on a form that the buffer has less than another.
A verdict on a part of the buffer says nothing of such a mark."
  (equal (plist-get (overlay-get mark 'purview) :rule) "consistency"))

(defun purview--unmark-words (beg end)
  "Remove each mark that overlaps BEG to END, unless it is on an inconsistency."
  (mapc #'delete-overlay
        (seq-remove #'purview--inconsistency-p (purview--marks beg end))))

;;;; Counting marks

(defvar-local purview--mark-count 0
  "How many marks this buffer had when they were last counted.")

(defun purview--count-marks ()
  "Update `purview--mark-count', for the mode line."
  (let ((count (seq-count (lambda (overlay) (overlay-get overlay 'purview))
                          (save-restriction
                            (widen)
                            (overlays-in (point-min) (point-max))))))
    (unless (= count purview--mark-count)
      (setq purview--mark-count count)
      (force-mode-line-update))))

;;;; Highlighting the words that decided a verdict

(defvar-local purview--context-overlay nil
  "The overlay on the words that decided the verdict at point.")

(defun purview--show-context ()
  "Highlight the words that decided the mark at point, if there is one."
  (let* ((mark (and (get-char-property (point) 'purview)
                    (purview--mark-at (point))))
         (verdict (and mark (overlay-get mark 'purview))))
    (when purview--context-overlay
      (delete-overlay purview--context-overlay))
    (when-let* ((context (plist-get verdict :context))
                (shift (- (overlay-start mark) (plist-get verdict :start))))
      (setq purview--context-overlay (make-overlay (+ shift (aref context 0))
                                                   (+ shift (aref context 1))))
      (overlay-put purview--context-overlay 'priority -50)
      (overlay-put purview--context-overlay 'face 'purview-context))))

(provide 'purview-marks)
;;; purview-marks.el ends here
