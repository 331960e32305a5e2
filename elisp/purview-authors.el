;;; purview-authors.el --- Who made an edit  -*- lexical-binding: t; -*-

;; SPDX-License-Identifier: MIT

;;; Commentary:

;; Only what the writer has typed is corrected unasked.  Most other edits
;; are plain to see, but two kinds look like typing, one key at a time:
;;
;; A terminal that does not bracket a paste sends it as keys.  They come
;; faster than anyone types.
;;
;; A snippet's mirror or a second cursor copies each letter elsewhere.  A
;; correction would not be copied, so the two places would come to differ.
;;
;; Both are known when the key's command has ended, and then count as pasted.

;;; Code:

(require 'cl-lib)
(require 'seq)
(require 'subr-x)
(require 'purview-marks)

(defcustom purview-paste-keys 4
  "So many keys that arrive at once, from a word's start, are taken for a paste.
They are marked, but not corrected.  Raise it if a slow connection often
bunches your typing.  nil means that keys are never taken for a paste."
  :group 'purview
  :type '(choice (const :tag "Never" nil) integer))

(defconst purview--shortest-key-gap 0.01
  "A key that follows another within this many seconds arrived with it.")

(defconst purview--most-insertions 16
  "How many insertions of one key are followed.  More would slow it down.")

(defvar-local purview--last-key-end nil
  "When the last key's command ended, or t if another key was waiting by then.")
(defvar-local purview--burst nil
  "The keys that are arriving at once.
It is (BEG . KEY), for the start of their first word and the value of
`num-input-keys' there; or t once they count as a paste.")

(defvar-local purview--editing-key nil
  "The value of `num-input-keys' at the last edit that was not Purview's.")
(defvar-local purview--typing-key nil
  "Its value at the last edit that typed or erased a character.")
(defvar-local purview--insertions nil
  "What the latest key has inserted, other than blanks, as (BEG . END).")
(defvar-local purview--lost-track nil
  "Non-nil if that key has made too many insertions to follow.")

(defun purview--bunched-p ()
  "Return non-nil if the current key arrived together with the one before."
  (and purview--last-key-end
       (not executing-kbd-macro)
       (or (eq purview--last-key-end t)
           (< (- (float-time) purview--last-key-end)
              purview--shortest-key-gap))))

(defun purview--key-waiting-p ()
  "Return non-nil if the terminal has already sent another key."
  ;; An input method reads one key ahead, and then puts it back in these.
  (let (unread-command-events unread-input-method-events
                              unread-post-input-method-events)
    (input-pending-p)))

(defun purview--edit-author (inserted)
  "Return who is making the current edit, of INSERTED characters."
  (cond (purview--author)
        (undo-in-progress 'undo)
        ((or (> inserted 1)
             (and (= inserted 1) (memq this-command '(yank yank-pop)))
             (and (eq purview--burst t) (purview--bunched-p)))
         'paste)
        (t 'typed)))

(defun purview--note-key-edit (beg end length author)
  "Note that AUTHOR replaced LENGTH characters at BEG with those up to END."
  (unless (eq author 'purview)
    (unless (eql purview--editing-key num-input-keys)
      (setq purview--editing-key num-input-keys
            purview--insertions nil)
      (unless (purview--bunched-p)
        (setq purview--burst nil)))
    (when (and (eq author 'typed) (<= length 1))
      (setq purview--typing-key num-input-keys))
    (when (and (eq author 'typed) (< beg end) (not purview--burst)
               (not (purview--letter-p (char-before beg))))
      (setq purview--burst (cons beg num-input-keys)))
    (when (length> purview--insertions purview--most-insertions)
      (setq purview--insertions nil
            purview--lost-track t))
    (when (and (not purview--lost-track)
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
  "Have the function MOVE bring the noted positions up to date with an edit."
  (when (consp purview--burst)
    (cl-callf2 funcall move (car purview--burst)))
  (dolist (span purview--insertions)
    ;; Text that is inserted at the span's start is no part of it.
    (let ((end (funcall move (cdr span))))
      (setcar span (max (funcall move (car span))
                        (- end (- (cdr span) (car span)))))
      (setcdr span end))))

(defun purview--typing-came-last-p ()
  "Return non-nil if no command has changed the text since the last typing."
  (eql purview--typing-key purview--editing-key))

(defun purview--end-key ()
  "Note that a key's command has ended.
Return the spans that came as typed, and turn out to count as pasted."
  (prog1 (and (eql purview--editing-key num-input-keys)
              (append (purview--new-paste) (purview--copied-letters)))
    (setq purview--last-key-end
          (and (not executing-kbd-macro)
               (or (purview--key-waiting-p) (float-time))))))

(defun purview--new-paste ()
  "Return a list of the burst's span, if this key has made it a paste."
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
    ;; Each further cursor may end the same key again.  One span is kept, so
    ;; that the next cursor's is seen to be apart from it.
    (setq purview--insertions (and apart (list (car spans))))
    (and apart spans)))

(provide 'purview-authors)
;;; purview-authors.el ends here
