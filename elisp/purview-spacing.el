;;; purview-spacing.el --- Changes of spacing  -*- lexical-binding: t; -*-

;; SPDX-License-Identifier: MIT

;;; Commentary:

;; Commands that refill or indent make many edits around the word that is being
;; typed, and may report a whole paragraph as replaced.  Taken as they come,
;; those edits would make the word count as pasted, or as left.  So only what
;; differs between the words is noted, and the word counts as finished once the
;; command has ended.

;;; Code:

(require 'cl-lib)
(require 'subr-x)
(require 'purview-buffer)
(require 'purview-edits)
(require 'purview-events)
(require 'purview-marks)
(require 'purview-pasting)

(defvar-local purview--spacing-key nil
  "The value of `num-input-keys' when a command last changed only spacing.")

(defun purview--typing-command-p ()
  "Return non-nil if the current command's key types or erases a character."
  (or (memq last-command-event '(?\r ?\n ?\d ?\C-d return backspace deletechar))
      (and (characterp last-command-event)
           (>= last-command-event ?\s)
           (length< (this-single-command-keys) 2))))

(defun purview--spacing-changes (old new)
  "Return how NEW differs from OLD, if they have the same letters in one order.
The value is a list of (OFFSET BEFORE AFTER), for each text BEFORE that has
become AFTER at OFFSET in NEW.  It is t if they differ in more."
  (let ((word "[[:alnum:]]+")
        (offset 0)
        (words (lambda (text) (split-string text "[^[:alnum:]]+" t)))
        changes)
    (if (not (equal (funcall words old) (funcall words new)))
        t
      (cl-mapc (lambda (before after next)
                 (unless (equal before after)
                   (push (list offset before after) changes))
                 (cl-incf offset (+ (length after) (length next))))
               (split-string old word) (split-string new word)
               (append (funcall words new) '("")))
      (nreverse changes))))

(defun purview--spacing-edit-p (session beg end)
  "Return non-nil if BEG to END may have been respaced, not typed, in SESSION.
A key that types can also cause that, but elsewhere, as under auto-fill."
  (when-let* ((at (purview--session-at session)))
    (and this-command (not purview--author) (not undo-in-progress)
         (not (and (purview--typing-command-p)
                   (or (purview--letter-p (and (characterp last-command-event)
                                               last-command-event))
                       (purview--within-word-p (min at beg) (max at beg)))))
         (not (and (= beg end) (purview--splits-word-p beg))))))

(defun purview--breaks-paragraph-p (beg end text)
  "Return t if there would be a blank line with TEXT in place of BEG to END."
  (let ((left (save-excursion (goto-char beg) (skip-chars-backward " \t\n")
                              (buffer-substring-no-properties (point) beg)))
        (right (save-excursion (goto-char end) (skip-chars-forward " \t\n")
                               (buffer-substring-no-properties end (point)))))
    (and (string-match-p "\n[ \t]*\n" (concat left text right)) t)))

(defun purview--note-spacing (session beg end length)
  "Note an edit in SESSION if it is only of what is between words.
It has replaced LENGTH characters at BEG with those up to END.  Return nil
if it is any other edit."
  (when-let* (((purview--spacing-edit-p session beg end))
              (old (purview--replaced-text session beg length))
              (changes (save-match-data
                         (purview--spacing-changes
                          old (buffer-substring-no-properties beg end))))
              ((listp changes)))
    (pcase-dolist (`(,offset ,before ,after) changes)
      (let* ((low (+ beg offset))
             (high (+ low (length after))))
        (setf (purview--session-old-text session) (cons low before))
        (purview--note-change session low high (length before) 'paste)
        ;; A line break within a paragraph is read as a space is.
        (when (or (purview--marks (max (point-min) (1- low))
                                  (min (point-max) (1+ high)))
                  (string-match-p "[^ \t\n]" (concat before after))
                  (not (eq (purview--breaks-paragraph-p low high before)
                           (purview--breaks-paragraph-p low high after))))
          (purview--unmark-edited low high)
          (purview--need-check session low high))))
    (unless (purview--typing-command-p)
      (setq purview--editing-key num-input-keys
            purview--insertions nil
            purview--spacing-key num-input-keys))
    t))

(defun purview--finish-if-respaced (session)
  "Finish the word being typed in SESSION, after refilling or the like."
  (when (and (eql (purview--session-at session) (point))
             (or (eql purview--spacing-key num-input-keys)
                 (and (symbolp this-command)
                      (string-match-p "fill-\\(?:paragraph\\|reindent\\)"
                                      (symbol-name this-command)))))
    (purview--finish-typing session)))

(provide 'purview-spacing)
;;; purview-spacing.el ends here
