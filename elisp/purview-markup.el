;;; purview-markup.el --- Sending text with markup  -*- lexical-binding: t; -*-

;; SPDX-License-Identifier: MIT

;;; Commentary:

;; Each request carries a stretch of the buffer: the text that it is about,
;; with some context.  This file chooses that stretch.
;;
;; Markup cannot be parsed from just anywhere, since a line may be inside a
;; block that began pages ago.  So the daemon's replies list restart points:
;; places from which it can parse without knowing what came before.  A
;; stretch begins at the last restart point before its text.  An edit
;; invalidates the restart points after it.
;;
;; If no restart point is near, the text in between is first sent piece by
;; piece, only to get restart points.  That is called pre-parsing.  In a very
;; large buffer, the :anchor of `purview-modes' gives a restart point instead.
;;
;; An edit can also turn distant prose into code, or code into prose.  So the
;; text that the daemon skips is noted in a text property.  After an edit, a
;; cheap layout request asks what it would skip now in the visible text, and
;; only what differs is checked again.

;;; Code:

(require 'cl-lib)
(require 'seq)
(require 'subr-x)
(require 'purview-buffer)
(require 'purview-modes)

(defconst purview--longest-stretch 60000 "The most characters that are sent.")
(defconst purview--longest-run-up 30000
  "How far before its subject a stretch may begin.")
(defconst purview--anchor-beyond 200000
  "An anchor is trusted if the last checkpoint is further back than this.")
(defconst purview--longest-lead 1000
  "How much of the start of a very long block goes with a stretch within it.")
(defconst purview--most-checkpoints 500 "Past this many, half are forgotten.")

(defconst purview--switch-names
  '("purview:" "spell:" "checker:" "ltex:" "vale o" "spelling =")
  "Every comment that switches checking off has one of these in it.
Each is quick to search for, as it is a plain string.")

(cl-defstruct (purview--checkpoint
               (:constructor purview--checkpoint (place &optional muted lead))
               (:copier nil))
  "A place from which the daemon can read on."
  place
  (muted nil :documentation "Whether a comment has switched checking off.")
  (lead nil :documentation "The start of the very long block that it is in."))

;;;; Restart points

(defun purview--has-switch-p ()
  "Return non-nil if a comment may switch checking off in this buffer."
  (seq-some #'purview--ever-matched-p purview--switch-names))

(defun purview--plain-p (entry)
  "Return non-nil if a buffer with this ENTRY is read as plain text."
  (memq (plist-get entry :syntax) '(nil plain)))

(defun purview--has-front-matter-p (entry)
  "Return non-nil if this buffer with ENTRY is plain, and opens with a fence."
  (and (purview--plain-p entry)
       (save-excursion
         (goto-char (point-min))
         (looking-at-p "\\(?:---\\|\\+\\+\\+\\)[ \t]*$"))))

(defun purview--needs-checkpoints-p (entry)
  "Return non-nil if what came before matters in a buffer with this ENTRY."
  (or (not (memq (plist-get entry :syntax) '(nil plain code)))
      (purview--has-front-matter-p entry)
      (purview--has-switch-p)))

(defun purview--checkpoint-before (session place)
  "Return the last checkpoint of SESSION before the context of PLACE."
  (let ((limit (- place purview--context-before))
        (rest (purview--session-checkpoints session)))
    (while (and rest (> (purview--checkpoint-place (car rest)) limit))
      (pop rest))
    (or (car rest) (purview--checkpoint 1))))

(defun purview--add-checkpoint (session checkpoint)
  "Add CHECKPOINT to SESSION, unless there is one at its place."
  (let* ((place (purview--checkpoint-place checkpoint))
         (all (purview--session-checkpoints session))
         (head (cons nil (if (length> all purview--most-checkpoints)
                             (cl-loop for each in all by #'cddr collect each)
                           all)))
         (cell head))
    (while (and (cdr cell) (> (purview--checkpoint-place (cadr cell)) place))
      (pop cell))
    (unless (and (cdr cell) (= (purview--checkpoint-place (cadr cell)) place))
      (push checkpoint (cdr cell)))
    (setf (purview--session-checkpoints session) (cdr head))))

(defun purview--note-checkpoints (session reply)
  "Add to SESSION the checkpoints in REPLY that no edit has voided."
  (seq-doseq (restart (plist-get reply :restarts))
    (let ((place (1+ (aref restart 0))))
      (when (< place (purview--session-intact-to session))
        (purview--add-checkpoint
         session (purview--checkpoint place (eq (aref restart 1) t)))))))

(defun purview--forget-checkpoints (session beg)
  "Forget the checkpoints of SESSION that an edit at BEG may have voided."
  (while (and (purview--session-checkpoints session)
              (> (purview--checkpoint-place
                  (car (purview--session-checkpoints session)))
                 (- beg purview--context-after)))
    (pop (purview--session-checkpoints session))))

;;;; Pre-parsing

(defun purview--distant-checkpoint (session place)
  "Return the checkpoint of SESSION before PLACE, if it is too far to begin at."
  (let ((entry (purview--mode-entry))
        (last (lambda () (purview--checkpoint-before session place))))
    (when (purview--needs-checkpoints-p entry)
      (let ((from (purview--checkpoint-place (funcall last))))
        (when (and (> (- place from) purview--anchor-beyond)
                   (not (purview--has-switch-p)))
          (purview--drop-anchor session (plist-get entry :anchor) from
                                (- place purview--context-before))))
      (and (> (- place (purview--checkpoint-place (funcall last)))
              purview--longest-run-up)
           (funcall last)))))

(defun purview--drop-anchor (session anchor beg end)
  "Give SESSION a checkpoint at the last ANCHOR between BEG and END, if any."
  (when-let* ((place (save-excursion
                       (goto-char end)
                       (cond ((functionp anchor) (funcall anchor beg end))
                             (anchor (re-search-backward anchor beg t))))))
    (purview--add-checkpoint session (purview--checkpoint place))))

(defun purview--run-up-end (from)
  "Return where a run-up that begins at the checkpoint FROM ends."
  (let ((place (purview--checkpoint-place from)))
    (purview--break-before (+ place purview--longest-run-up
                              (- purview--context-before))
                           (+ place (/ purview--longest-run-up 2)))))

(defun purview--break-before (place limit)
  "Return the last start of a line or word from LIMIT to PLACE, else PLACE."
  (save-excursion
    (goto-char place)
    (if (or (search-backward "\n" limit t) (search-backward " " limit t))
        (match-end 0)
      place)))

(defun purview--end-run-up (session from to reply)
  "Note in SESSION that REPLY answers a run-up FROM a checkpoint TO a place.
If that was all one block, later stretches are led by the block's start."
  (let ((place (purview--checkpoint-place from)))
    (when (and reply (< to (purview--session-intact-to session))
               (not (seq-some (lambda (restart) (>= (aref restart 0) place))
                              (plist-get reply :restarts))))
      (purview--add-checkpoint
       session
       (purview--checkpoint
        to (purview--checkpoint-muted from)
        (or (purview--checkpoint-lead from)
            (buffer-substring-no-properties
             place (purview--break-before (+ place purview--longest-lead)
                                          place))))))))

;;;; Stretches

(defun purview--stretch (session beg end &optional far)
  "Return the fields of an event of SESSION that carry BEG to END in context.
With FAR, as much follows as may be sent."
  (let* ((entry (purview--mode-entry))
         (known (and (purview--needs-checkpoints-p entry)
                     (purview--checkpoint-before session beg)))
         (near (and known (<= (- beg (purview--checkpoint-place known))
                              (+ purview--longest-run-up
                                 purview--longest-subject))))
         (from (if near
                   known
                 (purview--context-checkpoint beg entry)))
         (furthest (+ (purview--checkpoint-place from)
                      purview--longest-stretch)))
    (purview--stretch-from from
                           (cond ((not far) (purview--context-end end entry))
                                 ((>= furthest (point-max)) (point-max))
                                 (t (purview--break-before furthest end)))
                           ;; With no run-up, nothing is known to be prose.
                           (and known (not near)))))

(defun purview--context-checkpoint (beg entry)
  "Return a checkpoint where the context of BEG begins, in a buffer with ENTRY.
In plain text that may be within a quoted line, which its lead then shows."
  (let ((place (purview--context-start beg entry)))
    (purview--checkpoint
     place nil
     (and (purview--plain-p entry)
          (save-excursion
            (goto-char place)
            (forward-line 0)
            (and (< (point) place) (looking-at-p "[ \t]*>")))
          "> "))))

(defun purview--context-start (beg markup)
  "Return where the context of BEG begins, in text that needs no checkpoint.
That is between words, and for MARKUP at the start of a paragraph or
a line, if one is near."
  (save-excursion
    (goto-char (max (point-min) (- beg purview--context-before)))
    (let ((limit (max (point-min) (- (point) purview--longest-subject))))
      (cond ((bobp) (point))
            ((and markup (re-search-backward "\n[ \t]*\n" limit t))
             (match-end 0))
            ((and markup (= limit (point-min))) limit)
            ((and markup (search-backward "\n" limit t)) (match-end 0))
            (t (skip-chars-forward "^ \t\n" beg) (point))))))

(defun purview--context-end (end markup)
  "Return where the context of END ends.
That is between words, and for MARKUP after a paragraph if one ends near."
  (save-excursion
    (goto-char (min (point-max) (+ end purview--context-after)))
    (unless (or (eobp)
                (and markup (re-search-forward
                             "\n[ \t]*\n" (+ (point) purview--context-before)
                             t)))
      (skip-chars-backward "^ \t\n" end))
    (point)))

(defun purview--stretch-from (from high &optional unsure)
  "Return the fields of an event that carry the checkpoint FROM up to HIGH.
If UNSURE, all of it is protected."
  (let ((entry (purview--mode-entry))
        (low (purview--checkpoint-place from)))
    (list :start (1- low) :text (buffer-substring-no-properties low high)
          :syntax (plist-get entry :syntax) :layout t
          :more (< high (point-max))
          :muted (purview--checkpoint-muted from)
          :lead (purview--checkpoint-lead from)
          :opaque (purview--offsets (purview--opaque-spans entry low high))
          :protected (purview--offsets
                      (if unsure
                          (list (cons low high))
                        (purview--protected-spans entry low high))))))

(defun purview--offsets (spans)
  "Return SPANS of buffer positions in the wire's form."
  (vconcat (mapcar (pcase-lambda (`(,beg . ,end))
                     (vector (1- beg) (1- (max beg end))))
                   spans)))

;;;; Text that the daemon skips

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

(provide 'purview-markup)
;;; purview-markup.el ends here
