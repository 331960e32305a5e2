;;; purview-buffer.el --- A buffer's state  -*- lexical-binding: t; -*-

;; SPDX-License-Identifier: MIT

;;; Commentary:

;; What Purview keeps for each buffer, and the basic operations on its text.
;;
;; The state is a `purview--session'.  It has the edits and word events that
;; are not yet sent, the ranges that are not yet checked, and the timers.
;; The daemon keeps a session of its own under the same id.

;;; Code:

(require 'cl-lib)
(require 'seq)
(require 'subr-x)
(require 'purview-connection)
(require 'purview-modes)
(require 'purview-options)
(require 'purview-ranges)
(require 'purview-searches)

;;;; Limits

(defconst purview--context-before 300
  "How many characters of context are sent before the text to check.")
(defconst purview--context-after 100
  "How many characters of context are sent after the text to check.")
(defconst purview--max-range 2000
  "The most characters that one request asks to have checked.")
(defconst purview--max-edit-length 100
  "The longest text that is sent with an edit.
Of a longer one, only the length is sent.")
(defconst purview--max-old-text 20000
  "The longest text that is kept while it is changed, to see what differs.")
(defconst purview--max-edits 200
  "The most edits that may be waiting to be sent.")
(defconst purview--refresh-delay 0.2
  "Seconds from a command or a scroll until the visible text is checked.")

;;;; The session

(cl-defstruct (purview--word-event
               (:constructor purview--word-event (reason from at))
               (:copier nil))
  "A request for verdicts on the text typed between FROM and AT.
REASON is `ended' if a key ended a word, `pause' if the user has paused,
or `moved' if point has left the word."
  reason from at)

(cl-defstruct (purview--pending-choice
               (:constructor purview--pending-choice (beg texts))
               (:copier nil))
  "A choice made by `purview-accept' that the user may still cycle through.
BEG is a marker at its text.  TEXTS are what was typed, and then the
suggestions.  INDEX counts the steps through them so far."
  beg texts (index 0))

(defun purview--choice-typed (choice)
  "Return the text that the user typed, before the pending CHOICE replaced it."
  (car (purview--pending-choice-texts choice)))

(defun purview--choice-text-at (choice count)
  "Return the text of the pending CHOICE that is COUNT places further on."
  (let ((texts (purview--pending-choice-texts choice)))
    (nth (mod (+ (purview--pending-choice-index choice) count) (length texts))
         texts)))

(cl-defstruct (purview--session (:constructor purview--make-session)
                                (:copier nil))
  "A buffer's state.  The positions in it are moved with each edit."
  (buffer nil :documentation "The buffer that owns the session.")
  (id nil :documentation "The number by which the daemon knows the buffer.")
  (edits nil :documentation "Unsent edits, newest first.")
  (at nil :documentation "Where the user is typing, or nil once point leaves.")
  (from nil :documentation "The start of the typing that no event covers yet.")
  (due nil :documentation "Word events to send, oldest first.")
  (sent nil :documentation "The last word event sent.")
  (unchecked nil :documentation "Ranges that need a region event.")
  (unverified nil :documentation "Ranges whose markup may have changed.")
  (consistency-due nil :documentation "Whether to send the whole text again.")
  (restarts nil :documentation "Restart points, last first.")
  (revision nil :documentation "Changes when the settings or saved words do.")
  (last-reply 0 :documentation "When the daemon last gave the revision.")
  (queued nil :documentation "Corrections to make, as (MARKER . VERDICT).")
  (pending nil :documentation "Pending choices.  Meanwhile nothing is sent.")
  (in-flight nil :documentation "Whether a request is awaiting its reply.")
  (unchanged-to 0 :documentation "The first position edited since the request.")
  (correct-from nil :documentation "\
The first position typed since the last save or undo, or nil.
Text before it is never corrected automatically.")
  (key-time 0 :documentation "When the last key was typed.")
  (last-char nil :documentation "The last typed character's (END . TIME).")
  (key-depth 0 :documentation "The `recursion-depth' of the last key.")
  (finished-at nil :documentation "The end of a word that counts as finished.")
  (rescoring nil :documentation "Whether the neural model is still at work.")
  (held-by nil :documentation "The function that last held corrections back.")
  (scheduled nil :documentation "Calls to come, as (FUNCTION . TIMER).")
  (text-tick nil :documentation "The last `buffer-chars-modified-tick' seen.")
  (text-size nil :documentation "The last `buffer-size' seen.")
  (old-text nil :documentation "What the current edit replaces: (BEG . TEXT)."))

(defvar-local purview--session nil
  "This buffer's session, or nil if the mode is off.
`purview--current-session' also brings it up to date.")
(defvar purview--last-session-id 0 "The id of the newest session.")
(defvar purview--waiting-buffers nil
  "Buffers that have a request to send as soon as the connection allows.")

(defvar-local purview--check-whole-buffer nil
  "Whether text is checked even when it is not visible, as Flymake needs.")
(defvar purview--all-sent-hook nil
  "Run when a reply leaves a buffer with nothing more to send.")

(defun purview--current-session ()
  "Return this buffer's session, creating it or bringing it up to date.
Some edits do not run the change hooks, such as those made through an
indirect buffer.  After one of them, all the text is checked again."
  (let ((session purview--session))
    (cond ((not (and session
                     (eq (purview--session-buffer session) (current-buffer))))
           (setq purview--session
                 (purview--make-session :buffer (current-buffer)))
           (purview--reset-session purview--session))
          ((/= (purview--session-text-size session) (buffer-size))
           (purview--reset-session session))
          ((purview--changed-since-p (purview--session-text-tick session))
           (purview--invalidate session))
          (t (setf (purview--session-text-tick session)
                   (buffer-chars-modified-tick))))
    purview--session))

(defun purview--changed-since-p (tick)
  "Return non-nil if the text has changed since TICK.
Call this only if its size is the same.  Under an input method the value
is nil: that inserts and removes keys without running the hooks, which
advances the tick though the text is as it was."
  (not (or current-input-method (eql tick (buffer-chars-modified-tick)))))

(defun purview--require-mode ()
  "Signal an error unless the mode is on."
  (unless purview--session
    (user-error "Turn on `purview-mode' first")))

(defun purview--invalidate (session)
  "Have all the text of SESSION checked again, and ignore any awaited reply."
  (setf (purview--session-unchecked session) (purview--whole-buffer)
        (purview--session-consistency-due session) t
        (purview--session-unchanged-to session) 0
        (purview--session-queued session) nil
        (purview--session-finished-at session) nil
        (purview--session-restarts session) nil
        purview--outside-blocks nil
        (purview--session-text-tick session) (buffer-chars-modified-tick)
        (purview--session-text-size session) (buffer-size)))

(defun purview--reset-session (session)
  "Give SESSION a new id, so that the daemon treats it as a new buffer."
  (purview--invalidate session)
  (setf (purview--session-id session) (cl-incf purview--last-session-id)
        (purview--session-edits session) nil
        (purview--session-due session) nil
        (purview--session-sent session) nil
        (purview--session-from session) nil
        (purview--session-at session) nil))

(defun purview--end-session ()
  "Stop this buffer's timers, and let the daemon forget it."
  (when-let* ((session purview--session)
              ((eq (purview--session-buffer session) (current-buffer))))
    (mapc #'cancel-timer (mapcar #'cdr (purview--session-scheduled session)))
    (when (and (eq purview--connection-state 'ready) (purview--can-send-p))
      (purview--send `(:type close :buffer ,(purview--session-id session))
                     #'ignore)))
  (setq purview--session nil))

(defun purview--each-session (function)
  "Call FUNCTION with each session, with its buffer current."
  (dolist (buffer (buffer-list))
    (when-let* ((session (buffer-local-value 'purview--session buffer))
                ((eq (purview--session-buffer session) buffer)))
      (with-current-buffer buffer
        (funcall function session)))))

(defun purview--each-session-of-text (function)
  "Call FUNCTION with the sessions of this buffer and of its indirect buffers."
  (let ((base (current-buffer)))
    (purview--each-session
     (lambda (session)
       (when (memq base (list (current-buffer) (buffer-base-buffer)))
         (funcall function session))))))

;;;; Timers and deferred calls

(defmacro purview--in-session (session &rest body)
  "Run BODY in the widened buffer of SESSION, unless SESSION has ended."
  (declare (indent 1) (debug t))
  `(purview--call-in-session ,session (lambda () ,@body)))

(defun purview--call-in-session (session function)
  "Call FUNCTION in the widened buffer of SESSION, unless SESSION has ended.
The call is deferred while the change hooks are off.  An input method
turns them off while it shows an unfinished key in the buffer."
  (cond ((not (buffer-live-p (purview--session-buffer session))))
        (inhibit-modification-hooks (purview--defer session function))
        (t (with-current-buffer (purview--session-buffer session)
             (when (eq session purview--session)
               (purview--current-session)
               (save-match-data
                 (save-restriction
                   (widen)
                   (funcall function))))))))

(defvar purview--deferred-calls nil
  "The calls that await the end of a command, newest first.
Each is (SESSION . FUNCTION).")

(defun purview--defer (session function)
  "Call FUNCTION in SESSION once the next command, in any buffer, has ended."
  (unless (seq-some (lambda (call) (and (eq (car call) session)
                                        (eq (cdr call) function)))
                    purview--deferred-calls)
    (push (cons session function) purview--deferred-calls))
  (add-hook 'post-command-hook #'purview--run-deferred-soon))

(defun purview--run-deferred-soon ()
  "Have `purview--run-deferred' called as soon as Emacs is idle."
  (remove-hook 'post-command-hook #'purview--run-deferred-soon)
  (run-at-time 0 nil #'purview--run-deferred))

(defun purview--run-deferred ()
  "Make each call in `purview--deferred-calls'."
  (let ((calls (nreverse purview--deferred-calls)))
    (setq purview--deferred-calls nil)
    (pcase-dolist (`(,session . ,function) calls)
      (purview--call-in-session session function))))

(defun purview--schedule (session seconds function)
  "Call FUNCTION with SESSION in SECONDS, unless that is already scheduled."
  (unless (assq function (purview--session-scheduled session))
    (push (cons function
                (run-at-time seconds nil #'purview--run-scheduled session
                             function))
          (purview--session-scheduled session))))

(defun purview--run-scheduled (session function)
  "Call FUNCTION with SESSION, now that its timer has run out."
  (cl-callf2 assq-delete-all function (purview--session-scheduled session))
  (purview--in-session session (funcall function session)))

;;;; Unchecked text

(defun purview--need-check (session beg end)
  "Note in SESSION that BEG to END needs a region event."
  (cl-callf purview--add-range (purview--session-unchecked session) beg end))

(defun purview--next-range (ranges)
  "Return the part of RANGES to check next, or nil.
That is visible text, or any text if `purview--check-whole-buffer' is set."
  (or (purview--range-in-view ranges purview--max-range)
      (and purview--check-whole-buffer
           (purview--range-within ranges (point-min) (point-max)
                                  purview--max-range t))))

;;;; Where the user is typing

(defun purview--typing-p (session)
  "Return non-nil if the user is typing in SESSION, and has not yet paused."
  (and (purview--session-at session)
       (< (- (float-time) (purview--session-key-time session)) purview-pause)))

(defun purview--typing-at-point-p ()
  "Return non-nil if point is where the user last typed."
  (and purview--session
       (eql (purview--session-at purview--session) (point))))

(defvar-local purview--editing-key nil
  "The value of `num-input-keys' at the last edit that was not Purview's.")
(defvar-local purview--typing-key nil
  "The value of `num-input-keys' when a character was last typed or erased.")

(defun purview--typing-came-last-p ()
  "Return non-nil if no command has changed the text since the last typing."
  (eql purview--typing-key purview--editing-key))

;;;; Reading and changing the text

(defun purview--letter-p (character)
  "Return non-nil if CHARACTER is a letter or a digit."
  (and character
       (memq (get-char-code-property character 'general-category)
             '(Ll Lu Lt Lo Lm Mn Nd))))

(defun purview--splits-word-p (position)
  "Return non-nil if there is a letter to both sides of POSITION."
  (and (purview--letter-p (char-before position))
       (purview--letter-p (char-after position))))

(defun purview--in-name-p (char)
  "Return non-nil if CHAR can be part of an identifier."
  (or (eq char ?_) (purview--letter-p char)))

(defun purview--text-equal-p (beg end text)
  "Return non-nil if BEG to END is exactly TEXT."
  (and (<= (point-min) beg end (point-max))
       (equal (buffer-substring-no-properties beg end) text)))

(defun purview--writable-p (beg end)
  "Return non-nil if the text from BEG to END may be changed."
  (not (or buffer-read-only (text-property-not-all beg end 'read-only nil))))

(defun purview--clamp (position)
  "Return the accessible position that is nearest to POSITION."
  (max (point-min) (min (point-max) position)))

(defvar purview--author nil
  "The author of the edit that Purview is making, or nil.
It is `purview' for an automatic correction, `chosen' for one that the
user chose, `undo' for taking one back, or `paste' for anything else.")

(defvar purview--join-undo-step nil
  "Non-nil if a correction is to be undone together with the latest change.")

(defun purview--reopen-undo-step ()
  "Let the next change be undone together with the latest."
  ;; Other packages point into the list, so the boundary's cell stays, and
  ;; becomes a record of point.
  (when (and (consp buffer-undo-list)
             (not (car buffer-undo-list))
             (cdr buffer-undo-list))
    (setcar buffer-undo-list (point))))

(defun purview--replace (beg end new author)
  "Replace BEG to END with NEW, on behalf of AUTHOR.
That is an undo step of its own, unless `purview--join-undo-step' is set.
Point, the mark and the text's properties stay as they were."
  (let ((purview--author author)
        (place (copy-marker (point) (>= (point) end)))
        deactivate-mark)
    (if purview--join-undo-step (purview--reopen-undo-step) (undo-boundary))
    (unwind-protect
        (save-match-data
          (goto-char beg)
          ;; `replace-match' makes it one change, so markers at either
          ;; edge stay outside it.  It fails if a search in a change hook, such
          ;; as Org's, has to make room for more groups, so there is room now.
          (set-match-data (cl-list* beg end (make-list 254 nil)))
          (replace-match new t t))
      (goto-char place)
      (set-marker place nil))
    (undo-boundary)))

(defun purview--as-one-undo-step (function)
  "Call FUNCTION, and make all that it does one step of undo."
  (undo-boundary)
  (let ((group (prepare-change-group)))
    (activate-change-group group)
    (unwind-protect (funcall function)
      (accept-change-group group)
      (undo-amalgamate-change-group group))))

;;;; The buffer's own words

(defvar purview--temporary-words nil
  "Words that are accepted until Emacs exits.")
(defvar-local purview--local-words nil
  "The words that this buffer lists, on LocalWords lines or for cspell.")

(defconst purview--cspell-prefixes '("cspell:" "spell-checker:" "spellchecker:")
  "The strings, in any case, that begin a comment for cspell.
The lists of words are defined in lexicon/rules/markup/switches.toml.")

(defconst purview--max-local-words 500
  "The most words that are taken from a buffer's lists.")

(defconst purview--max-local-word-length 40
  "The length of the longest word that is taken from a buffer's lists.")

(defun purview--words-after-point ()
  "Return the words from point to the end of the line or the comment."
  (looking-at "\\(.*?\\)\\(?:-->\\|\\*/\\|[]}]\\|$\\)")
  (split-string (match-string-no-properties 1) "[ \t\r,]+" t))

(defun purview--ispell-words ()
  "Return the words on this buffer's LocalWords lines."
  (goto-char (point-min))
  (let (case-fold-search words)
    (while (search-forward "LocalWords:" nil t)
      (setq words (nconc (purview--words-after-point) words)))
    words))

(defun purview--cspell-words (prefix)
  "Return the words that this buffer lists for cspell, after PREFIX."
  (goto-char (point-min))
  (let (case-fold-search words)
    (while (let ((case-fold-search t)) (search-forward prefix nil t))
      (let ((before (char-before (match-beginning 0))))
        (when (and (not (purview--in-name-p before))
                   (looking-at " ?\\(?:ignore\\|words?\\) "))
          (goto-char (match-end 0))
          (setq words (nconc (purview--words-after-point) words)))))
    words))

(defun purview--read-local-words ()
  "Set `purview--local-words' from this buffer's lists, and return it."
  (save-excursion
    (save-restriction
      (widen)
      (let* ((listed (nconc (mapcan #'purview--cspell-words
                                    purview--cspell-prefixes)
                            (purview--ispell-words)))
             (short (seq-remove (lambda (word)
                                  (length> word purview--max-local-word-length))
                                listed)))
        (setq purview--local-words
              (seq-take short purview--max-local-words))))))

;;;; Encrypted text

;; Nothing is learned or recorded from text that was or will be encrypted:
;; a whole file, or an Org file with an entry for org-crypt.

(defconst purview--encrypted-file
  "\\.\\(?:gpg\\|pgp\\|age\\|asc\\)\\(?:~\\|\\.~[0-9]+~\\)?\\'"
  "Matches the name of an encrypted file, or of its backup.")

(defun purview--encrypted-p ()
  "Return non-nil if this buffer's text was, or will be, encrypted."
  (let ((file (buffer-file-name (buffer-base-buffer))))
    (or (bound-and-true-p epa-file-encrypt-to)
        (and file (string-match-p purview--encrypted-file file))
        (and file (boundp 'epa-file-name-regexp)
             (string-match-p epa-file-name-regexp file))
        (and (derived-mode-p 'org-mode)
             (purview--ever-matched-p (purview--crypt-regexp))))))

(defun purview--crypt-regexp ()
  "Return a regexp for the tags and properties by which org-crypt picks entries.
If `org-crypt-tag-matcher' is more than a choice of names, the regexp
matches anything, to be safe."
  (let ((matcher (or (bound-and-true-p org-crypt-tag-matcher) "crypt")))
    (if (string-match-p "[{/<>]\\|\\(?:\\`\\||\\)-\\|\\<\\(?:TODO\\|LEVEL\\)\\>"
                        matcher)
        ""
      (concat ":" (regexp-opt (split-string matcher "[^[:alnum:]_@#%]" t))
              ":"))))

(provide 'purview-buffer)
;;; purview-buffer.el ends here
