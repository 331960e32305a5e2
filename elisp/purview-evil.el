;;; purview-evil.el --- Living with evil  -*- lexical-binding: t; -*-

;; SPDX-License-Identifier: MIT

;;; Commentary:

;; Evil undoes an insertion as a whole, and repeats it by playing its keys
;; again: for the dot command, a count, or the other lines of a block.  A
;; correction must be part of both.  Nothing here loads evil.

;;; Code:

(require 'subr-x)
(require 'purview-history)
(require 'purview-marks)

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

(provide 'purview-evil)
;;; purview-evil.el ends here
