;;; purview-sending.el --- Asking before sending  -*- lexical-binding: t; -*-

;; SPDX-License-Identifier: MIT

;;; Commentary:

;; When a mail or a commit message is finished, offers to go through the marks
;; on what was typed in it.

;;; Code:

(require 'seq)
(require 'subr-x)
(require 'purview-marks)
(require 'purview-modes)
(require 'purview-proofread)
(require 'purview-typing)

(defcustom purview-ask-before-sending 'unknown
  "Which marks make Purview ask, when a mail or a commit message is finished.
It asks whether to go through them, and only about text that you typed.
`unknown' means words that are in no dictionary.  `all' means any mark.
nil means never to ask."
  :group 'purview
  :type '(choice (const :tag "Unknown words" unknown)
                 (const :tag "Any mark" all)
                 (const :tag "Never ask" nil)))

(defun purview--message-syntax ()
  "Return `mail' or `commit' if this buffer is such a message, or else nil."
  (car (memq (plist-get (purview--mode-entry) :syntax) '(mail commit))))

(defun purview--note-typed (beg end &optional typed)
  "Note whether BEG to END is TYPED text that has not been asked about."
  (save-restriction
    (widen)
    (with-silent-modifications
      (if typed
          (put-text-property beg end 'purview-typed t)
        (remove-list-of-text-properties beg end '(purview-typed))))))

(defun purview--track-typing (beg end length)
  "Note who wrote BEG to END, which has replaced LENGTH characters."
  (when (and (< beg end) (or (zerop length) (= (- end beg) 1)))
    (purview--note-typed beg end
                         (eq (purview--edit-author (- end beg)) 'typed))))

(defun purview--marks-to-review ()
  "Return each mark to ask about, by `purview-ask-before-sending'."
  (seq-filter (lambda (mark)
                (and (text-property-any (overlay-start mark) (overlay-end mark)
                                        'purview-typed t)
                     (purview--mark-visible-p mark)
                     (or (eq purview-ask-before-sending 'all)
                         (eq (plist-get (overlay-get mark 'purview) :unknown)
                             t))))
              (purview--marks (point-min) (point-max))))

(defun purview--finding-of-mark (mark)
  "Return a finding for MARK."
  (purview--make-finding :verdict (overlay-get mark 'purview)
                         :beg (copy-marker (overlay-start mark) t)
                         :end (copy-marker (overlay-end mark))))

(defun purview--review-question (marks)
  "Return the question whether to go through these errors.
MARKS are their overlays."
  (format "\"%s\" %s marked.  Go through %s first? "
          (purview--one-line
           (plist-get (overlay-get (car marks) 'purview) :text))
          (if (cdr marks) (format "and %d more are" (length (cdr marks))) "is")
          (if (cdr marks) "them" "it")))

(defun purview--review-message (&rest _)
  "Offer to go through the errors in what was typed in this message.
Quitting leaves the message unsent.  Return t, for a hook that queries."
  (when (and purview-ask-before-sending purview--session
             (not (or executing-kbd-macro noninteractive (current-idle-time))))
    (purview-settle)
    (save-restriction
      (widen)
      (when-let* ((marks (purview--marks-to-review)))
        (when (y-or-n-p (purview--review-question marks))
          (unless (purview--go-through
                   (mapcar #'purview--finding-of-mark marks))
            (signal 'quit nil)))
        ;; Sending may fail, or may pass through a second hook.
        (purview--note-typed (point-min) (point-max)))))
  t)

(defun purview--review-commit ()
  "Call `purview--review-message' if a save is what finishes this message."
  (when (and (eq (purview--message-syntax) 'commit)
             (not (bound-and-true-p with-editor-mode)))
    (purview--review-message)))

(defun purview--review-hooks ()
  "Return the mode's entries in the hooks of a message, as (HOOK FUNCTION).
When the mode is off, those are returned whatever the buffer holds."
  (when (or (purview--message-syntax) (not (bound-and-true-p purview-mode)))
    `((after-change-functions purview--track-typing)
      (purview--pasted-functions purview--note-typed)
      (before-save-hook purview--review-commit)
      ,@(mapcar (lambda (hook) (list hook #'purview--review-message))
                (seq-filter #'boundp (cons 'with-editor-finish-query-functions
                                           purview--message-hooks))))))

(provide 'purview-sending)
;;; purview-sending.el ends here
