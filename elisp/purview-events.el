;;; purview-events.el --- Purview's events and their verdicts  -*- lexical-binding: t; -*-

;; SPDX-License-Identifier: MIT

;;; Commentary:

;; Timers turn a session's notes into events: a word event where the
;; writer is typing, and region events for visible text that has not
;; been checked.  A buffer has one request in flight at most, so
;; whatever happens meanwhile is merged into the next.

;;; Code:

(require 'cl-lib)
(require 'seq)
(require 'subr-x)
(require 'purview-connection)
(require 'purview-marks)
(require 'purview-modes)
(require 'purview-secrets)
(require 'purview-session)
(require 'purview-stale)
(require 'purview-verdicts)

(defun purview--word-due (session reason)
  "Plan a word event for SESSION because of REASON.
It takes the place of an unsent one about the same typing."
  (let* ((at (purview--session-at session))
         (from (or (purview--session-from session) at))
         (last (car (last (purview--session-due session)))))
    (if (memq (car last) '(ended pause))
        (setcdr last (list (min from (nth 1 last)) at))
      (cl-callf nconc (purview--session-due session) (list (setq last (list reason from at)))))
    (setcar last reason)
    (setf (purview--session-from session) nil)
    (purview--later session 0 #'purview--flush)))

(defun purview--next-request (session)
  "Return a function that sends the next request of SESSION, or nil."
  (let (gap)
    (cond ((purview--session-due session)
           (lambda ()
             (apply #'purview--send-word session
                    (pop (purview--session-due session)))))
          ((setq gap (purview--wanted-gap (purview--session-unchecked session)))
           (lambda () (purview--send-region session (car gap) (cdr gap))))
          ((purview--typing-p session) nil)
          ((setq gap (purview--wanted-gap
                      (purview--session-unverified session)))
           (lambda () (purview--send-layout session (car gap) (cdr gap))))
          ((purview--settings-unsure-p session)
           (lambda ()
             (setf (purview--session-last-reply session) (float-time))
             (purview--request session '(:type keystroke) #'ignore))))))

(defun purview--flush (session)
  "Send the next request of SESSION, if it has one and there is room."
  (when-let* (((not (purview--session-busy session)))
              (send (purview--next-request session)))
    (if (purview--room-p)
        (funcall send)
      (cl-pushnew (current-buffer) purview--waiting-buffers))))

(defun purview--flush-waiting ()
  "Let the buffers that found no room try again."
  (dolist (buffer (nreverse (prog1 purview--waiting-buffers (setq purview--waiting-buffers nil))))
    (when-let* (((buffer-live-p buffer))
                (session (buffer-local-value 'purview--own-session buffer)))
      (purview--in-session session (purview--flush session)))))

(add-hook 'purview--room-hook #'purview--flush-waiting)

(defun purview--take-news (news)
  "Ask again about the place where, by NEWS, a second opinion is ready."
  (dolist (buffer (buffer-list))
    (when-let* ((session (buffer-local-value 'purview--own-session buffer))
                ((eq (purview--session-id session) (plist-get news :buffer))))
      (purview--in-session session
        (let ((sent (purview--session-sent session))
              (end (min (point-max) (1+ (plist-get news :end)))))
          (if (and sent (< 0 (- (nth 2 sent) (plist-get news :start)) purview--context-before))
              (unless (purview--session-due session)
                (push (copy-sequence sent) (purview--session-due session)))
            (purview--need-check session (min end (1+ (plist-get news :start))) end)))
        (purview--later session 0 #'purview--carry-on)))))

(add-hook 'purview--news-functions #'purview--take-news)

(defun purview--doubt-settings (&rest _)
  "Have every buffer find out whether its settings or words have changed."
  (purview--each-session
   (lambda (session)
     (setf (purview--session-last-reply session) 0)
     (purview--later session 0 #'purview--flush))))

(add-hook 'purview--changed-hook #'purview--doubt-settings)
(dolist (option purview--setting-options)
  (add-variable-watcher option #'purview--doubt-settings))

(defun purview--stretch-start (beg markup)
  "Return where the context of BEG begins.
That is between words, and for MARKUP at the start of a paragraph or
a line, if one is near."
  (goto-char (max (point-min) (- beg purview--context-before)))
  (let ((limit (max (point-min) (- (point) purview--longest-subject))))
    (cond ((bobp) (point))
          ((and markup (re-search-backward "\n[ \t]*\n" limit t)) (match-end 0))
          ((and markup (= limit (point-min))) limit)
          ((and markup (search-backward "\n" limit t)) (match-end 0))
          (t (skip-chars-forward "^ \t\n" beg) (point)))))

(defun purview--stretch (beg end)
  "Return the fields of an event that carry BEG to END with its context."
  (save-excursion
    (let* ((entry (purview--mode-entry))
           (low (purview--stretch-start beg entry))
           (high (goto-char (min (point-max) (+ end purview--context-after)))))
      (unless (or (eobp) (and entry (re-search-forward "\n[ \t]*\n" (+ high purview--context-before) t)))
        (skip-chars-backward "^ \t\n" end))
      (setq high (point))
      (list :start (1- low) :text (buffer-substring-no-properties low high)
            :syntax (plist-get entry :syntax) :layout t
            :opaque (purview--offsets (purview--opaque-spans entry low high))
            :protected (purview--offsets
                        (purview--protected-spans entry low high))))))

(defun purview--offsets (spans)
  "Return SPANS of buffer positions in the wire's form."
  (vconcat (mapcar (pcase-lambda (`(,beg . ,end))
                     (vector (1- beg) (1- (max beg end))))
                   spans)))

(defun purview--request (session fields callback)
  "Send FIELDS for SESSION with its unsent edits, and give CALLBACK the reply."
  (let ((edits (vconcat (reverse (purview--session-edits session)))))
    (setf (purview--session-edits session) nil
          (purview--session-busy session) t
          (purview--session-intact-to session) most-positive-fixnum)
    (purview--send `(:buffer ,(purview--session-id session) :settings ,(purview--settings)
                             :directory ,(purview--directory) :secret ,(and (purview--secret-p) t)
                             :words ,(vconcat purview--local-words purview--session-words) :edits ,edits ,@fields)
                   (lambda (reply)
                     (purview--in-session session
                       (setf (purview--session-busy session) nil)
                       (funcall callback reply)
                       (purview--note-revision session reply)
                       (purview--make-corrections session)
                       (purview--show-context)
                       (purview--later session 0 #'purview--carry-on))))))

(defun purview--carry-on (session)
  "Send the next event of SESSION, or say that there is none."
  (purview--flush session)
  (unless (purview--session-busy session)
    (run-hooks 'purview--caught-up-hook)))

(defun purview--send-word (session reason from at)
  "Send a word event for SESSION because of REASON, about the typing FROM up to AT."
  ;; Typing has gone on since the event fell due, and the daemon must know which word is unfinished.
  (when (and (not (eq reason 'moved)) (purview--session-at session) (/= at (purview--session-at session)))
    (setq at (purview--session-at session) reason 'ended))
  (setf (purview--session-sent session) (list reason at at))
  (let ((beg (max (min from at) (- at purview--longest-subject))))
    (when (< from beg)
      (purview--need-check session from beg))
    (purview--request session `(:type word :reason ,reason :at ,(1- at) ,@(purview--stretch beg at))
                      (lambda (reply) (purview--take-verdicts session reply beg at)))))

(defun purview--send-region (session beg end)
  "Send a region event for SESSION about BEG to END."
  (cl-callf purview--gaps-without (purview--session-unchecked session) beg end)
  (cl-callf purview--gaps-without (purview--session-unverified session) beg end)
  (purview--request
   session
   `(:type region :from ,(1- beg) :to ,(1- end) ,@(purview--stretch beg end))
   (lambda (reply)
     (when reply
       (purview--unmark (min beg (purview--session-intact-to session))
                        (min end (purview--session-intact-to session))))
     (purview--take-verdicts session reply beg end 'existing))))

(defun purview--send-layout (session beg end)
  "Ask what is passed over from BEG to END in SESSION, and check what differs."
  (cl-callf purview--gaps-without (purview--session-unverified session) beg end)
  (purview--request
   session
   `(:type layout :from ,(1- beg) :to ,(1- end) ,@(purview--stretch beg end))
   (lambda (reply)
     (when (and (plist-get reply :hidden)
                (<= end (purview--session-intact-to session)))
       (purview--note-hidden reply beg end
                             (apply-partially #'purview--need-check session))))))

;;;; For commands, which may wait

(defun purview--wait-for-turn (session)
  "Wait until SESSION has sent its word events and may send another request."
  (purview--resume)
  (purview--wait (lambda ()
                   (when (purview--session-due session)
                     (purview--in-session session (purview--flush session)))
                   (and (not (purview--session-busy session)) (not (purview--session-due session))
                        (purview--room-p)))))

(defun purview--check-now (beg end)
  "Wait until all of BEG to END is checked, even a word that is being typed."
  (let ((session (purview--session))
        (end (copy-marker end t)))
    (purview--wait-for-turn session)
    (when-let* ((at (purview--session-at session)))
      (purview--word-due session 'moved)
      (setf (purview--session-at session) nil))
    (while (progn (purview--wait-for-turn session)
                  (purview--send-within session beg end)))
    (set-marker end nil)))

(defun purview--send-within (session beg end)
  "Send the next request of SESSION about BEG to END, or else return nil."
  (let* ((find (lambda (gaps)
                 (purview--gap-within gaps beg end purview--longest-subject t)))
         (unchecked (funcall find (purview--session-unchecked session)))
         (gap (or unchecked
                  (funcall find (purview--session-unverified session)))))
    (when gap
      (purview--in-session session
        (funcall (if unchecked #'purview--send-region #'purview--send-layout)
                 session (car gap) (cdr gap)))
      t)))

(defun purview--ask (&rest fields)
  "Send FIELDS for this buffer, wait, and return the reply."
  (let ((session (purview--session))
        answered reply)
    (purview--wait-for-turn session)
    (purview--request session fields (lambda (value) (setq answered t reply value)))
    (purview--wait (lambda () answered))
    (when-let* ((trouble (if reply (or (plist-get reply :message) (plist-get reply :warning)) "the daemon was lost")))
      (user-error "Purview: %s" trouble))
    reply))

(provide 'purview-events)
;;; purview-events.el ends here
