;;; purview-hooks.el --- Noting edits and motion  -*- lexical-binding: t; -*-

;; SPDX-License-Identifier: MIT

;;; Commentary:

;; What runs at every key.  It only takes notes, and never waits.

;;; Code:

(require 'cl-lib)
(require 'subr-x)
(require 'purview-authors)
(require 'purview-events)
(require 'purview-marks)
(require 'purview-session)
(require 'purview-stretch)

(defvar purview--pasted-functions nil
  "Called with the bounds of text that turns out not to have been typed.")

(defun purview--before-change (beg end)
  "Note the text from BEG to END, which is about to change."
  (setf (purview--session-removed (purview--session))
        (and (<= (- end beg) purview--longest-edit)
             (cons beg (buffer-substring-no-properties beg end)))))

(defun purview--after-change (beg end length)
  "Note that LENGTH characters at BEG gave way to those up to END."
  (let ((session purview--own-session))
    (cond ((not (and session
                     (= (+ (purview--session-size session) (- end beg length))
                        (buffer-size))))
           (purview--session))
          ;; Changes to text properties run this hook too.
          ((/= (purview--session-tick session) (buffer-chars-modified-tick))
           (setf (purview--session-tick session) (buffer-chars-modified-tick)
                 (purview--session-size session) (buffer-size))
           (purview--note-edit session beg end length
                               (purview--edit-author (- end beg)))))))

(defun purview--note-edit (session beg end length author)
  "Note in SESSION that AUTHOR replaced LENGTH characters at BEG, up to END."
  (purview--move-positions session beg end length)
  (purview--queue-edit session beg end length author)
  (purview--note-key-edit beg end length author)
  (unless (eq author 'purview)
    (setf (purview--session-finished session) nil))
  (cl-callf min (purview--session-intact-to session) beg)
  (setf (purview--session-unverified session) (purview--all-text))
  (purview--forget-blocks beg)
  (purview--forget-checkpoints session beg)
  (purview--unmark-edited beg end)
  (when (purview--session-queued session)
    (purview--unqueue session (lambda (_ high) (<= beg high))))
  (pcase author
    ('typed
     (purview--note-depth session)
     (setf (purview--session-unsaved-from session)
           (min beg (or (purview--session-unsaved-from session) beg)))
     (purview--note-typing session beg end)
     (when (and (< beg end) (not (purview--letter-p (char-before end))))
       (purview--word-due session 'ended)))
    ('undo
     ;; A correction that is on its way would break the chain of undos.
     (setf (purview--session-unsaved-from session) nil)
     ;; What the echo area names may be gone now.
     (setq purview--announced nil)
     (purview--note-typing session beg end)
     (purview--word-due session 'pause))
    (_ (purview--need-check session beg end)
       (purview--later session purview--look-delay #'purview--flush))))

(defun purview--note-depth (session)
  "Note in SESSION at which `recursion-depth' the writer is typing.
If a command has begun to wait since the last key, it may have positions
in what was typed before, which is therefore no longer to be changed."
  (when (> (recursion-depth) (purview--session-depth session))
    (setf (purview--session-unsaved-from session) nil))
  (setf (purview--session-depth session) (recursion-depth)))

(defun purview--count-as-pasted (session beg end)
  "Have SESSION take BEG to END for pasted, though it came as typed."
  (setf (purview--session-removed session) nil)
  (save-restriction
    (widen)
    (purview--queue-edit session beg end (- end beg) 'paste))
  (cl-callf min (purview--session-intact-to session) beg)
  (purview--unqueue session (lambda (_ high) (< beg high)))
  (run-hook-with-args 'purview--pasted-functions beg end))

(defun purview--unmark-edited (beg end)
  "Unmark the words that the edit from BEG to END has changed."
  (let ((joined (and (purview--letter-p (char-before beg))
                     (purview--letter-p (char-after beg))))
        (joined-after (and (purview--letter-p (char-before end))
                           (purview--letter-p (char-after end)))))
    (dolist (mark (purview--marks (max (point-min) (1- beg))
                                  (min (point-max) (1+ end))))
      (when (or (and (or joined (overlay-get mark 'purview-unfinished))
                     (= (overlay-end mark) beg))
                (and joined-after (= (overlay-start mark) end))
                (not (purview--holds-p (overlay-start mark) (overlay-end mark)
                                       (plist-get (overlay-get mark 'purview)
                                                  :text))))
        (delete-overlay mark)))))

(defun purview--move-positions (session beg end length)
  "Move the positions in SESSION, as LENGTH characters at BEG now end at END."
  (let ((move (lambda (place)
                (and place
                     (if (<= place beg)
                         place
                       (+ end (max 0 (- place beg length))))))))
    (cl-callf2 funcall move (purview--session-at session))
    (cl-callf2 funcall move (purview--session-from session))
    (cl-callf2 funcall move (purview--session-unsaved-from session))
    (cl-callf2 funcall move (purview--session-finished session))
    (purview--move-insertions move)
    (dolist (event (remq nil
                         (cons (purview--session-sent session)
                               (purview--session-due session))))
      (cl-callf2 funcall move (purview--word-event-from event))
      (cl-callf2 funcall move (purview--word-event-at event)))
    (dolist (gap (purview--session-unchecked session))
      (setcar gap (funcall move (car gap)))
      (setcdr gap (funcall move (cdr gap))))))

(defun purview--queue-edit (session beg end length author)
  "Queue in SESSION that AUTHOR replaced LENGTH characters at BEG, up to END."
  (let* ((removed (purview--session-removed session))
         (old (if (and (eq (car removed) beg) (= (length (cdr removed)) length))
                  (cdr removed)
                length))
         (new (if (<= (- end beg) purview--longest-edit)
                  (buffer-substring-no-properties beg end)
                (- end beg)))
         (last (car (purview--session-edits session)))
         (before (plist-get last :ins))
         (gaps (and (eq author 'typed) (stringp new)
                    (purview--key-gaps session beg end length))))
    (cond ((and (memq author '(typed paste)) (zerop length)
                (eq (plist-get last :by) author)
                (stringp before) (stringp new)
                (< 0 (length before) purview--longest-edit)
                (= (+ (plist-get last :at) (length before)) (1- beg)))
           (plist-put last :ins (concat before new))
           (when gaps
             (plist-put last :gaps (vconcat (plist-get last :gaps) gaps))))
          ((< (length (purview--session-edits session)) purview--most-edits)
           (push (list :at (1- beg) :del old :ins new :by author :gaps gaps)
                 (purview--session-edits session)))
          (t (purview--restart session)))))

(defun purview--key-gaps (session beg end length)
  "Return for each character typed from BEG to END the time since the last.
It is in milliseconds, and known only for a single character that
replaces nothing, LENGTH being 0, and follows the last typed in SESSION."
  (let* ((now (float-time))
         (last (purview--session-last-typed session))
         (single (and (zerop length) (= end (1+ beg)))))
    (setf (purview--session-last-typed session) (and single (cons end now)))
    (if (and single (eq (car last) beg) (not executing-kbd-macro))
        (vector (max 0 (round (* 1000 (- now (cdr last))))))
      (make-vector (- end beg) nil))))

(defun purview--note-typing (session beg end)
  "Note in SESSION that the writer is at work from BEG to END."
  (purview--note-place session beg)
  (setf (purview--session-at session) end
        (purview--session-from session)
        (min beg (or (purview--session-from session) beg))
        (purview--session-last-key session) (float-time))
  (purview--later session purview-pause #'purview--note-pause))

(defun purview--note-place (session place)
  "Settle the typing in SESSION if PLACE is outside the word where it stands."
  (when-let* ((at (purview--session-at session))
              ((/= at place))
              ((save-restriction
                 (widen)
                 (save-excursion
                   (goto-char (min at place))
                   (skip-chars-forward "^ \t\n"
                                       (min (max at place)
                                            (+ (point) purview--longest-edit)))
                   (< (point) (max at place))))))
    (purview--leave-word session)))

(defun purview--note-pause (session)
  "Settle the waiting words of SESSION if the writer has paused."
  (let ((left (- (+ (purview--session-last-key session) purview-pause)
                 (float-time))))
    (cond ((> left 0) (purview--later session left #'purview--note-pause))
          ((purview--session-at session) (purview--word-due session 'pause)))))

(defun purview--after-command ()
  "Note where point has gone, and what has come into view."
  (setq purview--ended-command num-input-keys)
  (let ((session (purview--session)))
    (cl-callf min (purview--session-depth session) (recursion-depth))
    (purview--note-place session (point)))
  (purview--show-context)
  (purview--keep-announcing)
  (purview--look-soon))

(defun purview--after-key ()
  "Note any text that this key has shown not to be typing."
  (pcase-dolist (`(,beg . ,end) (purview--end-key))
    (purview--count-as-pasted (purview--session) beg end))
  (when purview--lost-track
    (setq purview--lost-track nil)
    (purview--restart (purview--session))))

(defun purview--look-soon (&rest _)
  "Plan to see to whatever is in view."
  (when purview--own-session
    (purview--later purview--own-session purview--look-delay #'purview--look)))

(defun purview--look (session)
  "See to whatever is in view in SESSION."
  (purview--prune-traces session)
  (purview--explain-mark)
  (purview--flush session))

(defun purview--after-save ()
  "Note that the text as it stands is saved, and so no longer to be changed."
  (purview--each-session-of-text
   (lambda (session) (setf (purview--session-unsaved-from session) nil)))
  (unless (equal purview--local-words (purview--read-local-words))
    (purview--distrust (purview--session))))

(provide 'purview-hooks)
;;; purview-hooks.el ends here
