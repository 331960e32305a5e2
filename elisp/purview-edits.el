;;; purview-edits.el --- Noting edits  -*- lexical-binding: t; -*-

;; SPDX-License-Identifier: MIT

;;; Commentary:

;; What the session must know of an edit: where its positions have moved, which
;; marks are void, what to tell the daemon, and whether a word has ended.
;; Nothing here waits, since it runs at every key.

;;; Code:

(require 'cl-lib)
(require 'subr-x)
(require 'purview-buffer)
(require 'purview-echo)
(require 'purview-events)
(require 'purview-marks)
(require 'purview-markup)
(require 'purview-pasting)

(defvar purview--pasted-functions nil
  "Functions called with the bounds of text that turns out to be pasted.")

(defun purview--replaced-text (session beg length)
  "Return the LENGTH characters that were at BEG in SESSION, or nil if unknown."
  (pcase (purview--session-old-text session)
    (`(,start . ,text)
     (and (<= start beg (+ beg length) (+ start (length text)))
          (substring text (- beg start) (+ (- beg start) length))))))

(defun purview--note-change (session beg end length author)
  "Update the positions in SESSION, and queue an edit by AUTHOR.
It has replaced LENGTH characters at BEG with those up to END."
  (purview--move-positions session beg end length)
  (purview--queue-edit session beg end length author)
  (cl-callf min (purview--session-unchanged-to session) beg)
  (setf (purview--session-unverified session) (purview--whole-buffer))
  (purview--forget-blocks beg)
  (purview--forget-restart-points session beg))

(defun purview--note-edit (session beg end length author)
  "Note in SESSION that AUTHOR replaced LENGTH characters at BEG, up to END."
  (purview--note-change session beg end length author)
  (purview--note-key-edit beg end length author)
  (unless (eq author 'purview)
    (setf (purview--session-finished-at session) nil))
  (purview--unmark-edited beg end)
  (when (purview--session-queued session)
    (purview--unqueue session (lambda (_ high) (<= beg high))))
  (pcase author
    ('typed
     (purview--note-depth session)
     (setf (purview--session-correct-from session)
           (min beg (or (purview--session-correct-from session) beg)))
     (purview--note-typing session beg end)
     (when (and (< beg end) (not (purview--letter-p (char-before end))))
       (purview--queue-word-event session 'ended)))
    ('undo
     ;; A correction that arrived now would break a run of undos.
     (setf (purview--session-correct-from session) nil)
     ;; What the echo area names may be gone now.
     (setq purview--announced nil)
     (purview--note-typing session beg end)
     (purview--queue-word-event session 'pause))
    (_ (purview--need-check session beg end)
       (purview--schedule session purview--refresh-delay
                          #'purview--send-next))))

(defun purview--note-depth (session)
  "Note in SESSION the `recursion-depth' at which the user is typing.
If a recursive edit has begun since the last key, its command may be
keeping positions in the earlier typing.  That is then no longer
corrected."
  (when (> (recursion-depth) (purview--session-key-depth session))
    (setf (purview--session-correct-from session) nil))
  (setf (purview--session-key-depth session) (recursion-depth)))

(defun purview--count-as-pasted (session beg end)
  "Make SESSION treat BEG to END as pasted, though it was noted as typed."
  (setf (purview--session-old-text session) nil)
  (save-restriction
    (widen)
    (purview--queue-edit session beg end (- end beg) 'paste))
  (cl-callf min (purview--session-unchanged-to session) beg)
  (purview--unqueue session (lambda (_ high) (< beg high)))
  (run-hook-with-args 'purview--pasted-functions beg end))

(defun purview--unmark-edited (beg end)
  "Unmark the words that the edit from BEG to END has changed."
  (let ((joined-before (purview--splits-word-p beg))
        (joined-after (purview--splits-word-p end)))
    (dolist (mark (purview--marks (max (point-min) (1- beg))
                                  (min (point-max) (1+ end))))
      (let ((low (overlay-start mark))
            (high (overlay-end mark))
            (text (plist-get (overlay-get mark 'purview) :text))
            (unfinished (overlay-get mark 'purview-unfinished)))
        (when (or (and (= high beg) (or joined-before unfinished))
                  (and (= low end) joined-after)
                  (not (purview--text-equal-p low high text)))
          (delete-overlay mark))))))

(defun purview--move-positions (session beg end length)
  "Move the positions in SESSION, as LENGTH characters at BEG now end at END."
  (let ((move (lambda (place)
                (and place
                     (if (<= place beg)
                         place
                       (+ end (max 0 (- place beg length))))))))
    (cl-callf2 funcall move (purview--session-at session))
    (cl-callf2 funcall move (purview--session-from session))
    (cl-callf2 funcall move (purview--session-correct-from session))
    (cl-callf2 funcall move (purview--session-finished-at session))
    (purview--move-insertions move)
    (dolist (event (remq nil
                         (cons (purview--session-sent session)
                               (purview--session-due session))))
      (cl-callf2 funcall move (purview--word-event-from event))
      (cl-callf2 funcall move (purview--word-event-at event)))
    (dolist (range (purview--session-unchecked session))
      (setcar range (funcall move (car range)))
      (setcdr range (funcall move (cdr range))))))

(defun purview--queue-edit (session beg end length author)
  "Queue in SESSION that AUTHOR replaced LENGTH characters at BEG, up to END."
  (let* ((old (or (and (<= length purview--max-edit-length)
                       (purview--replaced-text session beg length))
                  length))
         (new (if (<= (- end beg) purview--max-edit-length)
                  (buffer-substring-no-properties beg end)
                (- end beg)))
         (last (car (purview--session-edits session)))
         (before (plist-get last :ins))
         (intervals (and (eq author 'typed) (stringp new)
                         (purview--key-intervals session beg end length))))
    ;; An insertion that continues the last one is merged into it.
    (cond ((and (memq author '(typed paste)) (zerop length)
                (eq (plist-get last :by) author)
                (stringp before) (stringp new)
                (< 0 (length before) purview--max-edit-length)
                (= (+ (plist-get last :at) (length before)) (1- beg)))
           (plist-put last :ins (concat before new))
           (when intervals
             (plist-put last :gaps (vconcat (plist-get last :gaps) intervals))))
          ((< (length (purview--session-edits session)) purview--max-edits)
           (push (list :at (1- beg) :del old :ins new :by author
                       :gaps intervals)
                 (purview--session-edits session)))
          (t (purview--reset-session session)))))

(defun purview--key-intervals (session beg end length)
  "Return a vector of the milliseconds before each character from BEG to END.
An element is nil if the time is unknown.  It is known only for a single
character that follows the last one typed in SESSION, and that replaced
nothing, so that LENGTH is 0."
  (let* ((now (float-time))
         (last (purview--session-last-char session))
         (single (and (zerop length) (= end (1+ beg)))))
    (setf (purview--session-last-char session) (and single (cons end now)))
    (if (and single (eq (car last) beg) (not executing-kbd-macro))
        (vector (max 0 (round (* 1000 (- now (cdr last))))))
      (make-vector (- end beg) nil))))

(defun purview--note-typing (session beg end)
  "Note in SESSION that the user has just typed from BEG to END."
  (purview--leave-word-if-moved session beg)
  (setf (purview--session-at session) end
        (purview--session-from session)
        (min beg (or (purview--session-from session) beg))
        (purview--session-key-time session) (float-time))
  (purview--schedule session purview-pause #'purview--check-for-pause))

(defun purview--leave-word-if-moved (session place)
  "Leave the word being typed in SESSION, if PLACE is outside it."
  (when-let* ((at (purview--session-at session))
              ((/= at place))
              ((not (purview--within-word-p (min at place) (max at place)))))
    (purview--leave-word session)))

(defun purview--within-word-p (beg end)
  "Return non-nil if the text from BEG to END is short, and has no blanks."
  (save-restriction
    (widen)
    (save-excursion
      (goto-char beg)
      (skip-chars-forward "^ \t\n"
                          (min end (+ (point) purview--max-edit-length)))
      (>= (point) end))))

(defun purview--check-for-pause (session)
  "Queue a word event for SESSION if the user has paused, or else check later."
  (let ((left (- (+ (purview--session-key-time session) purview-pause)
                 (float-time))))
    (cond ((> left 0)
           (purview--schedule session left #'purview--check-for-pause))
          ((purview--session-at session)
           (purview--queue-word-event session 'pause)))))

(defun purview--finish-typing (session)
  "Note in SESSION that the word at point is finished."
  (when (purview--session-at session)
    (setf (purview--session-finished-at session) (point))
    (purview--leave-word session)))

(provide 'purview-edits)
;;; purview-edits.el ends here
