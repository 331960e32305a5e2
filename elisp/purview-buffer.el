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

;;;; Limits

(defconst purview--context-before 300
  "How many characters an event carries before its subject.")
(defconst purview--context-after 100
  "How many characters an event carries after its subject.")
(defconst purview--longest-subject 2000
  "The most characters that one event is about.")
(defconst purview--longest-edit 100
  "An edit's texts are sent up to this length, and then only their lengths.")
(defconst purview--most-edits 200 "The most edits that may await sending.")
(defconst purview--look-delay 0.2
  "Seconds from a change of view until its text is checked.")

;;;; Lists of ranges

(defconst purview--most-gaps 64
  "Past this many, the gaps of a list are merged.")

(defun purview--all-text ()
  "Return a list of gaps that covers the buffer."
  (list (cons 1 (1+ (buffer-size)))))

(defun purview--gaps-with (gaps beg end)
  "Return GAPS with BEG to END added."
  (let ((too-many (nthcdr purview--most-gaps gaps))
        apart)
    (dolist (gap gaps)
      (if (or too-many (and (<= (car gap) end) (<= beg (cdr gap))))
          (setq beg (min beg (car gap))
                end (max end (cdr gap)))
        (push gap apart)))
    (cons (cons beg end) apart)))

(defun purview--gaps-without (gaps beg end)
  "Return GAPS with BEG to END taken out."
  (mapcan (pcase-lambda (`(,low . ,high))
            (nconc (and (< low beg) (list (cons low (min high beg))))
                   (and (> high end) (list (cons (max low end) high)))))
          gaps))

(defun purview--gap-within (gaps beg end longest &optional folded-too)
  "Return the first stretch from BEG to END that is in GAPS, or nil.
It has LONGEST characters at most.  Folds are skipped unless FOLDED-TOO."
  (seq-some
   (lambda (gap)
     (let ((low (max beg (car gap)))
           (high (min end (cdr gap))))
       (while (and (not folded-too) (< low high) (invisible-p low))
         (setq low (next-single-char-property-change low 'invisible nil high)))
       (when (or (< low high) (= low high (car gap) (cdr gap)))
         (setq high (min high (+ low longest)))
         (cons low (if folded-too high (purview--visible-until low high))))))
   (seq-sort-by #'car #'< gaps)))

(defun purview--visible-until (beg limit)
  "Return where the first fold after BEG begins, or LIMIT.
Hidden text within a line, such as a link's target, is no fold."
  (let ((end beg)
        fold)
    (while (and (< end limit) (not fold))
      (let ((next (next-single-char-property-change end 'invisible nil limit)))
        (if (and (invisible-p end)
                 (save-excursion (goto-char end) (search-forward "\n" next t)))
            (setq fold t)
          (setq end next))))
    end))

(defun purview--gap-in-view (gaps longest)
  "Return a stretch in GAPS that a window has on show, or nil.
It has LONGEST characters at most."
  (seq-some (lambda (window)
              (purview--gap-within gaps (window-start window)
                                   (or (window-end window) (point-max))
                                   longest))
            (and gaps (get-buffer-window-list nil nil t))))

;;;; The session

(cl-defstruct (purview--word-event
               (:constructor purview--word-event (reason from at))
               (:copier nil))
  "A word event, about the typing FROM a place up to AT."
  reason from at)

(cl-defstruct (purview--pending-choice
               (:constructor purview--pending-choice (beg texts))
               (:copier nil))
  "A choice among TEXTS, at the marker BEG, that the writer may yet change.
The first text is what was typed.  STEP counts the changes so far."
  beg texts (step 0))

(defun purview--choice-typed (choice)
  "Return what was typed in the place of the pending CHOICE."
  (car (purview--pending-choice-texts choice)))

(defun purview--choice-at-step (choice count)
  "Return the text of the pending CHOICE that is COUNT on from the current."
  (let ((texts (purview--pending-choice-texts choice)))
    (nth (mod (+ (purview--pending-choice-step choice) count) (length texts))
         texts)))

(cl-defstruct (purview--session (:constructor purview--make-session)
                                (:copier nil))
  "What a buffer has yet to tell the daemon.  Its positions follow the edits."
  buffer id
  (edits nil :documentation "Unsent edits, newest first.")
  (at nil :documentation "Where the writer is typing, until that is settled.")
  (from nil :documentation "Where the typing that is not yet sent began.")
  (due nil :documentation "Word events to send, oldest first.")
  (sent nil :documentation "The last word event sent.")
  (unchecked nil :documentation "Gaps that need a region event.")
  (unverified nil :documentation "Stretches whose markup may have changed.")
  (checkpoints nil :documentation "Where markup can be read from, last first.")
  (revision nil :documentation "That of the settings and words.")
  (last-reply 0 :documentation "When that was.")
  (queued nil :documentation "Corrections to make, as (MARKER . VERDICT).")
  (choices nil :documentation "Pending choices.  Meanwhile nothing is sent.")
  (busy nil :documentation "Whether a request is in flight.")
  (intact-to 0 :documentation "Text before this is as that request saw it.")
  (unsaved-from nil :documentation "The first place typed since saving.")
  (last-key 0 :documentation "When the last key was typed.")
  (last-typed nil :documentation "The last typed character's (END . TIME).")
  (depth 0 :documentation "The `recursion-depth' at which it was.")
  (finished nil :documentation "Where the writer has left off, if they have.")
  (second-opinion nil :documentation "Whether one is awaited on the typing.")
  (holder nil :documentation "What held the queued corrections, when asked.")
  (timers nil :documentation "Pending timers, by their function.")
  tick size removed)

(defvar-local purview--own-session nil "See the function `purview--session'.")
(defvar purview--last-session-id 0 "The id of the newest session.")
(defvar purview--waiting-buffers nil
  "Buffers with something to send once there is room.")

(defvar-local purview--check-unseen nil
  "Whether text is checked even when it is out of view.")
(defvar purview--caught-up-hook nil
  "Run when a reply leaves a buffer with nothing more to send.")

(defun purview--session ()
  "Return this buffer's session, brought up to date.
Edits can pass the hooks by, as those made through an indirect buffer
do.  Then nothing known of the text is trusted."
  (let ((session purview--own-session))
    (cond ((not (and session
                     (eq (purview--session-buffer session) (current-buffer))))
           (setq purview--own-session
                 (purview--make-session :buffer (current-buffer)))
           (purview--restart purview--own-session))
          ((/= (purview--session-size session) (buffer-size))
           (purview--restart session))
          ((purview--changed-since-p (purview--session-tick session))
           (purview--distrust session))
          (t (setf (purview--session-tick session)
                   (buffer-chars-modified-tick))))
    purview--own-session))

(defun purview--changed-since-p (tick)
  "Return non-nil if text that has kept its size has changed since TICK.
An input method shows a key and takes it away again behind the hooks'
back, which moves the tick on though the text is as it was."
  (not (or current-input-method (eql tick (buffer-chars-modified-tick)))))

(defun purview--require-mode ()
  "Signal an error unless the mode is on."
  (unless purview--own-session
    (user-error "Turn on `purview-mode' first")))

(defun purview--distrust (session)
  "Have all text checked again, and void the reply that SESSION awaits."
  (setf (purview--session-unchecked session) (purview--all-text)
        (purview--session-intact-to session) 0
        (purview--session-queued session) nil
        (purview--session-finished session) nil
        (purview--session-checkpoints session) nil
        purview--outside-blocks nil
        (purview--session-tick session) (buffer-chars-modified-tick)
        (purview--session-size session) (buffer-size)))

(defun purview--restart (session)
  "Make SESSION a new one in the daemon's eyes."
  (purview--distrust session)
  (setf (purview--session-id session) (cl-incf purview--last-session-id)
        (purview--session-edits session) nil
        (purview--session-due session) nil
        (purview--session-sent session) nil
        (purview--session-from session) nil
        (purview--session-at session) nil))

(defun purview--end-session ()
  "Stop this buffer's timers, and let the daemon forget it."
  (when-let* ((session purview--own-session)
              ((eq (purview--session-buffer session) (current-buffer))))
    (mapc #'cancel-timer (mapcar #'cdr (purview--session-timers session)))
    (when (and (eq purview--link 'ready) (purview--room-p))
      (purview--send `(:type close :buffer ,(purview--session-id session))
                     #'ignore)))
  (setq purview--own-session nil))

(defun purview--each-session (function)
  "Call FUNCTION with each session, in its buffer."
  (dolist (buffer (buffer-list))
    (when-let* ((session (buffer-local-value 'purview--own-session buffer))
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
  "Run BODY in the widened buffer of SESSION, if that still has it."
  (declare (indent 1) (debug t))
  `(purview--call-in-session ,session (lambda () ,@body)))

(defun purview--call-in-session (session function)
  "Call FUNCTION in the widened buffer of SESSION, if that still has it.
While the change hooks are off, as they are when an input method awaits
its next key, the text is not the writer's and the call is put off."
  (cond ((not (buffer-live-p (purview--session-buffer session))))
        (inhibit-modification-hooks (purview--put-off session function))
        (t (with-current-buffer (purview--session-buffer session)
             (when (eq session purview--own-session)
               (purview--session)
               (save-match-data
                 (save-restriction
                   (widen)
                   (funcall function))))))))

(defvar purview--put-off nil
  "The calls that await the end of a command, newest first.
Each is (SESSION . FUNCTION).")

(defun purview--put-off (session function)
  "Call FUNCTION in SESSION once the next command, in any buffer, has ended."
  (unless (seq-some (lambda (call) (and (eq (car call) session)
                                        (eq (cdr call) function)))
                    purview--put-off)
    (push (cons session function) purview--put-off))
  (add-hook 'post-command-hook #'purview--resume-soon))

(defun purview--resume-soon ()
  "Have what was put off done as soon as Emacs is idle."
  (remove-hook 'post-command-hook #'purview--resume-soon)
  (run-at-time 0 nil #'purview--resume))

(defun purview--resume ()
  "Do what was put off."
  (let ((calls (nreverse purview--put-off)))
    (setq purview--put-off nil)
    (pcase-dolist (`(,session . ,function) calls)
      (purview--call-in-session session function))))

(defun purview--later (session seconds function)
  "Call FUNCTION with SESSION in SECONDS, unless that is already planned."
  (unless (assq function (purview--session-timers session))
    (push (cons function
                (run-at-time seconds nil #'purview--run-planned session
                             function))
          (purview--session-timers session))))

(defun purview--run-planned (session function)
  "Call FUNCTION with SESSION, as planned."
  (cl-callf2 assq-delete-all function (purview--session-timers session))
  (purview--in-session session (funcall function session)))

;;;; Unchecked text

(defun purview--need-check (session beg end)
  "Note in SESSION that BEG to END needs a region event."
  (cl-callf purview--gaps-with (purview--session-unchecked session) beg end))

(defun purview--wanted-gap (gaps)
  "Return a stretch in GAPS that the user can see or Flymake lists, or nil."
  (or (purview--gap-in-view gaps purview--longest-subject)
      (and purview--check-unseen
           (purview--gap-within gaps (point-min) (point-max)
                                purview--longest-subject t))))

;;;; Where the user is typing

(defun purview--typing-p (session)
  "Return non-nil if the writer of SESSION has not yet paused or moved away."
  (and (purview--session-at session)
       (< (- (float-time) (purview--session-last-key session)) purview-pause)))

(defun purview--typing-at-point-p ()
  "Return non-nil if point is where the writer's typing has left it."
  (and purview--own-session
       (eql (purview--session-at purview--own-session) (point))))

(defvar-local purview--editing-key nil
  "The value of `num-input-keys' at the last edit that was not Purview's.")
(defvar-local purview--typing-key nil
  "Its value at the last edit that typed or erased a character.")

(defun purview--typing-came-last-p ()
  "Return non-nil if no command has changed the text since the last typing."
  (eql purview--typing-key purview--editing-key))

;;;; Reading and changing the text

(defun purview--letter-p (character)
  "Return non-nil if CHARACTER is a letter or a digit."
  (and character
       (memq (get-char-code-property character 'general-category)
             '(Ll Lu Lt Lo Lm Mn Nd))))

(defun purview--holds-p (beg end text)
  "Return non-nil if BEG to END is exactly TEXT."
  (and (<= (point-min) beg end (point-max))
       (equal (buffer-substring-no-properties beg end) text)))

(defun purview--writable-p (beg end)
  "Return non-nil if the text from BEG to END may be changed."
  (not (or buffer-read-only (text-property-not-all beg end 'read-only nil))))

(defun purview--in-bounds (position)
  "Return POSITION, or the nearest one that is accessible."
  (max (point-min) (min (point-max) position)))

(defvar purview--author nil
  "Bound, while Purview edits, to who the edit is by, in the wire's terms.")

(defvar purview--join-undo-step nil
  "Non-nil while a correction is to be part of the latest step of undo.")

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
          ;; edge stay outside it.
          (set-match-data (list beg end))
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

;;;; Searching the whole buffer

(defconst purview--longest-match 80 "How far from an edit a match may reach.")

(defvar-local purview--searches nil
  "The regexps that have been searched for, as (REGEXP . FOUND).")

(defvar-local purview--searched-size nil
  "The size of the text that was searched, to show edits that were not seen.")

(defun purview--ever-matched-p (regexp)
  "Return non-nil if REGEXP matches in this buffer, or has done."
  (unless (eql purview--searched-size (buffer-size))
    (setq purview--searched-size (buffer-size)
          purview--searches (rassq-delete-all nil purview--searches))
    (add-hook 'after-change-functions #'purview--search-edit nil t))
  (unless (assoc regexp purview--searches)
    (push (cons regexp (purview--matches-p regexp)) purview--searches))
  (cdr (assoc regexp purview--searches)))

(defun purview--search-edit (beg end length)
  "Search around BEG to END, which has replaced LENGTH characters."
  (setq purview--searched-size (+ purview--searched-size (- end beg length)))
  (let ((near (save-restriction
                (widen)
                (buffer-substring-no-properties
                 (max (point-min) (- beg purview--longest-match))
                 (min (point-max) (+ end purview--longest-match)))))
        (case-fold-search t))
    (dolist (search purview--searches)
      (when (string-match-p (car search) near)
        (setcdr search t)))))

(defun purview--forget-searches ()
  "Stop following the edits, until there is another question."
  (remove-hook 'after-change-functions #'purview--search-edit t)
  (setq purview--searched-size nil))

(defun purview--matches-p (regexp)
  "Return t if REGEXP is matched, in any case, anywhere in the buffer."
  (save-excursion
    (save-restriction
      (widen)
      (goto-char (point-min))
      (let ((case-fold-search t))
        (save-match-data
          (and (re-search-forward regexp nil t) t))))))

;;;; The buffer's own words

(defvar purview--session-words nil "Words that are accepted until Emacs exits.")
(defvar-local purview--local-words nil
  "The words on this buffer's LocalWords lines.")

(defconst purview--word-lists
  '(("LocalWords:" . "") ("pell:" . " ?\\(?:ignore\\|words?\\) ")
    ("hecker:" . " ?\\(?:ignore\\|words?\\) "))
  "What begins a list of a buffer's own words, ours or cspell's.
Each is a string, which is quick to find, and a regexp that must follow.")

(defun purview--read-local-words ()
  "Gather the words on this buffer's LocalWords lines and the like."
  (save-excursion
    (save-restriction
      (widen)
      (let (case-fold-search words)
        (pcase-dolist (`(,string . ,regexp) purview--word-lists)
          (goto-char (point-min))
          (while (search-forward string nil t)
            (when (looking-at (concat regexp
                                      "\\(.*?\\)\\(?:-->\\|\\*/\\|[]}]\\|$\\)"))
              (setq words (nconc (split-string (match-string-no-properties 1)
                                               "[ \t\r,]+" t)
                                 words)))))
        (setq purview--local-words
              (seq-take (seq-remove (lambda (word) (length> word 40)) words)
                        500))))))

;;;; Encrypted text

(defconst purview--encrypted-file
  "\\.\\(?:gpg\\|pgp\\|age\\|asc\\)\\(?:~\\|\\.~[0-9]+~\\)?\\'"
  "Matches the name of an encrypted file, or of its backup.")

(defun purview--secret-p ()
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
If its matcher is more than a choice of names, that matches anything."
  (let ((matcher (or (bound-and-true-p org-crypt-tag-matcher) "crypt")))
    (if (string-match-p "[{/<>]\\|\\(?:\\`\\||\\)-\\|\\<\\(?:TODO\\|LEVEL\\)\\>"
                        matcher)
        ""
      (concat ":" (regexp-opt (split-string matcher "[^[:alnum:]_@#%]" t))
              ":"))))

(provide 'purview-buffer)
;;; purview-buffer.el ends here
