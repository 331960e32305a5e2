;;; purview-typing.el --- Following the typing  -*- lexical-binding: t; -*-

;; SPDX-License-Identifier: MIT

;;; Commentary:

;; The functions that `purview-mode' puts in the buffer's hooks.
;;
;; Those that run at every key only take notes in the session, and never
;; wait.  A timer then sends the notes; see purview-events.el.  The only hooks
;; that wait, briefly, are those of the last section.

;;; Code:

(require 'cl-lib)
(require 'seq)
(require 'subr-x)
(require 'purview-autocorrect)
(require 'purview-buffer)
(require 'purview-echo)
(require 'purview-events)
(require 'purview-history)
(require 'purview-ignored)
(require 'purview-marks)
(require 'purview-markup)
(require 'purview-modes)

;;;; Telling typed text from pasted text

;; Only typed text is corrected automatically.  Most other edits are easy to
;; recognize, but two kinds arrive one key at a time, as typing does:
;;
;; - A terminal without bracketed paste sends a paste as keys.  They come in a
;;   burst, faster than anyone types.
;; - A snippet's mirror or a second cursor copies each letter elsewhere.  A
;;   correction would not be copied, so the two places would come to differ.
;;
;; Both are detected when the key's command has ended, and then count as pasted.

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

;;;; After each edit

(defvar purview--pasted-functions nil
  "Functions called with the bounds of text that turns out to be pasted.")

(defun purview--before-change (beg end)
  "Note the text from BEG to END, which is about to change."
  (setf (purview--session-old-text (purview--current-session))
        (and (<= (- end beg) purview--max-old-text)
             (cons beg (buffer-substring-no-properties beg end)))))

(defun purview--after-change (beg end length)
  "Note that the text from BEG to END has replaced LENGTH characters."
  (let ((session purview--session)
        (size-before (- (buffer-size) (- end beg length)))
        (tick (buffer-chars-modified-tick)))
    (cond ((not (and session
                     (= (purview--session-text-size session) size-before)))
           ;; An earlier edit did not run the hooks, so start again.
           (purview--current-session))
          ;; A change to text properties runs this hook too, with the same tick.
          ((/= (purview--session-text-tick session) tick)
           (setf (purview--session-text-tick session) tick
                 (purview--session-text-size session) (buffer-size))
           (unless (purview--note-spacing session beg end length)
             (purview--note-edit session beg end length
                                 (purview--edit-author (- end beg))))))))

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

;;;; Refilling and indenting

;; These make many edits around the word that is being typed, and may report a
;; whole paragraph as replaced.  Taken as they come, those edits would make the
;; word count as pasted, or as left.  So only what differs between the words is
;; noted, and the word counts as finished once the command has ended.

(defvar-local purview--spacing-key nil
  "The value of `num-input-keys' when a command last changed only spacing.")

(defun purview--typing-command-p ()
  "Return non-nil if the current command's key types or erases a character."
  (or (memq last-command-event '(?\r ?\n ?\d ?\C-d return backspace deletechar))
      (and (characterp last-command-event)
           (>= last-command-event ?\s)
           (length= (this-single-command-keys) 1))))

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

;;;; After each command

(defun purview--after-command ()
  "Note where point has gone, and what has come into view."
  (setq purview--ended-command num-input-keys)
  (let ((session (purview--current-session)))
    (cl-callf min (purview--session-key-depth session) (recursion-depth))
    (purview--finish-if-respaced session)
    (purview--leave-word-if-moved session (point)))
  (purview--show-context)
  (purview--show-echo-line)
  (purview--schedule-refresh))

(defun purview--after-key ()
  "Treat as pasted any text that this key has shown not to be typed."
  (pcase-dolist (`(,beg . ,end) (purview--end-key))
    (purview--count-as-pasted (purview--current-session) beg end))
  (when purview--too-many-insertions
    (setq purview--too-many-insertions nil)
    (purview--reset-session (purview--current-session))))

(defun purview--schedule-refresh (&rest _)
  "Schedule `purview--refresh-view' for this buffer."
  (when purview--session
    (purview--schedule purview--session purview--refresh-delay
                       #'purview--refresh-view)))

(defun purview--refresh-view (session)
  "Check the visible text of SESSION, and update the traces and the echo area."
  (purview--prune-traces session)
  (purview--count-marks)
  (purview--explain-mark)
  (purview--send-next session))

(defun purview--after-save ()
  "Note that the text is saved, and so must not be corrected automatically."
  (purview--each-session-of-text
   (lambda (session)
     (setf (purview--session-correct-from session) nil
           (purview--session-consistency-due session) t)))
  (purview--store-ignored)
  (unless (equal purview--local-words (purview--read-local-words))
    (purview--invalidate (purview--current-session))))

;;;; Finishing the last word

;; No key ends the last word before a save, a commit, the sending of a message,
;; or the end of an insertion in evil.  So there the word counts as finished,
;; and Purview waits briefly for its verdict.

(defun purview--playing-macro-p ()
  "Return non-nil if a keyboard macro is running, in an interactive Emacs.
Corrections were held while it was recorded, so its later keys rely on the
text as it was typed.  In a batch Emacs all keys come from a macro."
  (and executing-kbd-macro (not noninteractive)))

(defun purview--finish-typing (session)
  "Note in SESSION that the word at point is finished."
  (when (purview--session-at session)
    (setf (purview--session-finished-at session) (point))
    (purview--leave-word session)))

(defun purview--correct-now (session)
  "Make the queued corrections of SESSION, although a command is running."
  ;; The running command asked for this, so no command may hold it back.
  (let ((purview--ended-command num-input-keys)
        (last-command nil))
    (purview--make-corrections session)))

(defun purview--finish-and-correct (session wait-for-model)
  "Finish the word being typed in SESSION, and make the corrections now.
WAIT-FOR-MODEL is as for `purview--verdicts-received-p'."
  (purview--in-session session
    (purview--finish-typing session)
    (when (and (purview--session-correct-from session)
               (not (purview--playing-macro-p)))
      (purview--await-verdicts session wait-for-model)
      (let ((announced purview--announced))
        (purview--correct-now session)
        (unless (eq announced purview--announced)
          (run-at-time 0 nil #'purview--announce-again (current-buffer)))))))

;;;###autoload
(defun purview-settle (&rest _)
  "Take the word that is being typed as finished, and correct it if need be.
This waits for at most `purview-settle-timeout'.  Add it to any hook that
runs before a buffer's text is sent somewhere."
  (when purview--session
    (with-demoted-errors "Error in Purview: %S"
      (purview--finish-and-correct (purview--current-session) 'wait-for-model)))
  nil)

(defconst purview--message-hooks
  '(message-send-hook mail-send-hook mh-before-send-letter-hook
                      log-edit-done-hook)
  "The hooks that run before a mail or a commit message is sent.")

(defun purview--sending-hooks ()
  "Return the hooks that run before text is sent, each with `purview-settle'.
A hook that is not yet defined is left out.  Adding to it would bind it,
and the user's customized value would then never be set."
  (mapcar (lambda (hook) (list hook #'purview-settle))
          (seq-filter #'boundp (cons 'org-capture-prepare-finalize-hook
                                     purview--message-hooks))))

(defun purview--before-save ()
  "Call `purview-settle' in this buffer and in its indirect buffers.
Do nothing if a timer is saving, since the user may be in the middle of a
word."
  (unless (current-idle-time)
    (purview--each-session-of-text #'purview-settle)))

(defun purview--on-evil-insert-exit ()
  "Finish and correct the last word, on leaving evil's Insert or Replace state.
A later verdict can still be applied, so do not wait for the neural model."
  (when (and purview--session (not (purview--evil-word-continues-p)))
    (let ((purview-hold-variables
           (remq 'evil-replace-state-minor-mode purview-hold-variables))
          (purview--join-undo-step t))
      (with-demoted-errors "Error in Purview: %S"
        (purview--finish-and-correct (purview--current-session) nil)))))

(provide 'purview-typing)
;;; purview-typing.el ends here
