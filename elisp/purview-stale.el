;;; purview-stale.el --- Out-of-date marks  -*- lexical-binding: t; -*-

;; SPDX-License-Identifier: MIT

;;; Commentary:

;; Marks can go wrong though their own text is untouched.
;;
;; An edit elsewhere may turn prose into code, or code into prose.  So what
;; the daemon passed over is noted in a text property.  After any edit, the
;; text in view is "unverified": the daemon is asked what it would pass over
;; now, which costs little, and only what differs is checked again.
;;
;; Or the settings and words may change.  Each reply has a revision number
;; that changes with them, and then all is checked again.

;;; Code:

(require 'seq)
(require 'purview-connection)
(require 'purview-session)

(defconst purview--trusted-for 2.0
  "For how many seconds after a reply the settings are taken to be the same.")

(defun purview--note-hidden (reply beg end &optional on-change)
  "Note what is passed over, by REPLY, from BEG to END.
Call ON-CHANGE with the bounds of each stretch that was noted otherwise."
  (let ((note (lambda (low high hidden)
                (when-let* ((first (text-property-not-all
                                    low high 'purview-hidden hidden)))
                  (when on-change
                    (funcall on-change first high))
                  (with-silent-modifications
                    (put-text-property first high 'purview-hidden hidden))))))
    (seq-doseq (span (plist-get reply :hidden))
      (let* ((low (min end (max beg (1+ (aref span 0)))))
             (high (min end (max low (1+ (aref span 1))))))
        (funcall note beg low nil)
        (funcall note low high t)
        (setq beg high)))
    (funcall note beg end nil)))

(defun purview--forget-hidden ()
  "Remove the notes of what is passed over."
  (with-silent-modifications
    (remove-list-of-text-properties (point-min) (point-max) '(purview-hidden))))

(defun purview--note-revision (session reply)
  "Have SESSION checked again if by REPLY its settings or words have changed."
  (when-let* ((revision (plist-get reply :revision)))
    (let ((known (purview--session-revision session)))
      (setf (purview--session-revision session) revision
            (purview--session-last-reply session) (float-time))
      (when (and known (/= known revision))
        (setf (purview--session-unchecked session) (purview--all-text)
              (purview--session-checkpoints session) nil)))))

(defun purview--settings-unsure-p (session)
  "Return non-nil if the settings or words of SESSION may have changed."
  (and (eq purview--link 'ready)
       (purview--session-revision session)
       (or purview--check-unseen (get-buffer-window nil t))
       (> (- (float-time) (purview--session-last-reply session))
          purview--trusted-for)))

(provide 'purview-stale)
;;; purview-stale.el ends here
