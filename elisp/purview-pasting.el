;;; purview-pasting.el --- Detecting pastes  -*- lexical-binding: t; -*-

;; SPDX-License-Identifier: MIT

;;; Commentary:

;; Tells typed text from pasted text.
;;
;; Only typed text is corrected automatically.  Most other edits are easy to
;; recognize, but two kinds arrive one key at a time, as typing does:
;;
;; - A terminal without bracketed paste sends a paste as keys.  They come in a
;;   burst, faster than anyone types.
;; - A snippet's mirror or a second cursor copies each letter elsewhere.  A
;;   correction would not be copied, so the two places would come to differ.
;;
;; Both are detected when the key's command has ended, and then count as pasted.

;;; Code:

(require 'cl-lib)
(require 'seq)
(require 'purview-buffer)
(require 'purview-autocorrect)

(defcustom purview-paste-keys 4
  "How many keys must arrive at once, from a word's start, to count as a paste.
Pasted text is marked, but not corrected.  Raise this if a slow connection
often delivers your typing in bursts.  nil means that keys never count as
a paste."
  :group 'purview
  :type '(choice (const :tag "Never" nil) integer))

(defconst purview--min-key-interval 0.01
  "Keys that are fewer seconds apart than this are part of one burst.")

(defconst purview--max-insertions 16
  "The most insertions by one key that are tracked.  More would be slow.")

(defvar-local purview--last-key-end nil
  "When the last key's command ended, or t if another key was waiting by then.")
(defvar-local purview--burst nil
  "The current burst of keys, or nil.
It is (BEG . KEY), for the start of its first word and the value of
`num-input-keys' there.  It is t once the burst counts as a paste.")

(defvar-local purview--insertions nil
  "What the latest key has inserted, other than blanks, as (BEG . END).")
(defvar-local purview--too-many-insertions nil
  "Non-nil if the latest key has made more than `purview--max-insertions'.")

(defun purview--key-in-burst-p ()
  "Return non-nil if the current key arrived together with the one before."
  (and purview--last-key-end
       (not executing-kbd-macro)
       (or (eq purview--last-key-end t)
           (< (- (float-time) purview--last-key-end)
              purview--min-key-interval))))

(defun purview--key-waiting-p ()
  "Return non-nil if the terminal has already sent another key."
  ;; An input method reads one key ahead, and then puts it back in these.
  (let (unread-command-events unread-input-method-events
                              unread-post-input-method-events)
    (input-pending-p)))

(defun purview--edit-author (inserted)
  "Return the author of the current edit, which has INSERTED characters.
That is `typed', or one of the values of `purview--author'."
  (cond (purview--author)
        (undo-in-progress 'undo)
        ((or (> inserted 1)
             (and (= inserted 1) (memq this-command '(yank yank-pop)))
             (and (eq purview--burst t) (purview--key-in-burst-p)))
         'paste)
        (t 'typed)))

(defun purview--note-key-edit (beg end length author)
  "Track the burst and the insertions of the current key.
The edit replaced LENGTH characters at BEG with those up to END, and was
made by AUTHOR."
  (unless (eq author 'purview)
    (unless (eql purview--editing-key num-input-keys)
      (setq purview--editing-key num-input-keys
            purview--insertions nil)
      (unless (purview--key-in-burst-p)
        (setq purview--burst nil)))
    (when (and (eq author 'typed) (<= length 1))
      (setq purview--typing-key num-input-keys))
    (when (and (eq author 'typed) (< beg end) (not purview--burst)
               (not (purview--letter-p (char-before beg))))
      (setq purview--burst (cons beg num-input-keys)))
    (when (length> purview--insertions purview--max-insertions)
      (setq purview--insertions nil
            purview--too-many-insertions t))
    (when (and (not purview--too-many-insertions)
               (purview--letter-key-p)
               (save-excursion
                 (goto-char beg)
                 (skip-chars-forward " \t\n" end)
                 (< (point) end)))
      (push (cons beg end) purview--insertions))))

(defun purview--letter-key-p ()
  "Return non-nil if the current command is typing a letter."
  (and this-command
       (eql purview--typing-key num-input-keys)
       (characterp last-command-event)
       (purview--letter-p last-command-event)))

(defun purview--move-insertions (move)
  "Update the positions of the burst and the insertions after an edit.
MOVE is a function from an old position to the new one."
  (when (consp purview--burst)
    (cl-callf2 funcall move (car purview--burst)))
  (dolist (span purview--insertions)
    ;; Text that is inserted at the span's start is no part of it.
    (let ((end (funcall move (cdr span))))
      (setcar span (max (funcall move (car span))
                        (- end (- (cdr span) (car span)))))
      (setcdr span end))))

(defun purview--end-key ()
  "Note that a key's command has ended.
Return the spans that came as typed, and turn out to count as pasted."
  (prog1 (and (eql purview--editing-key num-input-keys)
              (append (purview--new-paste) (purview--copied-letters)))
    (setq purview--last-key-end
          (and (not executing-kbd-macro)
               (or (purview--key-waiting-p) (float-time))))))

(defun purview--new-paste ()
  "Return a list of the burst's span, if this key has made it count as a paste."
  (when (and purview-paste-keys (consp purview--burst)
             (>= (1+ (- num-input-keys (cdr purview--burst)))
                 purview-paste-keys)
             (< (car purview--burst) (point)))
    (prog1 (list (cons (car purview--burst) (point)))
      (setq purview--burst t))))

(defun purview--copied-letters ()
  "Return what this key has inserted, if that is in more than one place."
  (let* ((spans (seq-sort-by #'car #'< purview--insertions))
         (apart (cl-some (lambda (span next) (< (cdr span) (car next)))
                         spans (cdr spans))))
    ;; The hook may run again for each further cursor.  One span is kept, so
    ;; that the next cursor's is seen to be apart from it.
    (setq purview--insertions (and apart (list (car spans))))
    (and apart spans)))

(provide 'purview-pasting)
;;; purview-pasting.el ends here
