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
;; invalidates the restart points after it.  Each carries what the text before
;; it has set: whether checking is off, and the language.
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

(defconst purview--max-stretch 60000
  "The most characters in a stretch.")
(defconst purview--max-lookback 30000
  "How far before the text to check a stretch may begin.")
(defconst purview--anchor-distance 200000
  "An anchor is used if the last restart point is further back than this.")
(defconst purview--max-lead 1000
  "The most characters in the lead of a `purview--restart-point'.")
(defconst purview--max-restart-points 500
  "The most restart points in a session.  Beyond this, half are dropped.")

(defconst purview--switch-names
  '("purview:" "spell:" "checker:" "ltex:" "vale ")
  "Every comment that switches checking off or on has one of these in it.
Each is a plain string, which is quick to search for.  The comments are
defined in lexicon/rules/markup/switches.toml.")

(defconst purview--language-switch-names
  '("selectlanguage" "@documentlanguage" "lang:")
  "Markup that changes the language far into a document has one of these in it.
They are those of LaTeX, of Texinfo, and of AsciiDoc and Typst.")

(cl-defstruct (purview--restart-point
               (:constructor purview--restart-point
                             (pos &optional muted lead language))
               (:copier nil))
  "A position POS from which the daemon can parse the markup afresh.
MUTED is non-nil if a comment has switched checking off there.  LEAD is
text for the daemon to parse first, if POS is inside a quoted line or a
very long block: it is the start of that line or block.  LANGUAGE is the
code of the language that the markup has declared there, if any."
  pos muted lead language)

;;;; Restart points

(defun purview--has-switch-p ()
  "Return non-nil if a comment may switch checking off in this buffer."
  (seq-some #'purview--ever-matched-p purview--switch-names))

(defun purview--plain-p (entry)
  "Return non-nil if a buffer with this ENTRY is read as plain text."
  (memq (plist-get entry :syntax) '(nil plain)))

(defun purview--has-front-matter-p (entry)
  "Return non-nil if this buffer, with ENTRY, is plain text with front matter."
  (and (purview--plain-p entry)
       (save-excursion
         (goto-char (point-min))
         (looking-at-p "\\(?:---\\|\\+\\+\\+\\)[ \t]*$"))))

(defun purview--needs-restart-points-p (entry)
  "Return non-nil if parsing depends on earlier text, in a buffer with ENTRY."
  (or (not (memq (plist-get entry :syntax) '(nil plain code)))
      (purview--has-front-matter-p entry)
      (purview--has-switch-p)))

(defun purview--restart-point-before (session place)
  "Return the last restart point of SESSION before the context of PLACE."
  (let ((limit (- place purview--context-before))
        (points (purview--session-restarts session)))
    (while (and points (> (purview--restart-point-pos (car points)) limit))
      (pop points))
    (or (car points) (purview--restart-point 1))))

(defun purview--add-restart-point (session new)
  "Add the restart point NEW to SESSION, unless it has one at that position."
  (let ((pos (purview--restart-point-pos new))
        (points (purview--session-restarts session))
        later)
    (when (length> points purview--max-restart-points)
      (setq points (cl-loop for each in points by #'cddr collect each)))
    (while (and points (> (purview--restart-point-pos (car points)) pos))
      (push (pop points) later))
    (unless (and points (= (purview--restart-point-pos (car points)) pos))
      (push new points))
    (setf (purview--session-restarts session) (nconc (nreverse later) points))))

(defun purview--note-restart-points (session reply)
  "Add to SESSION the restart points in REPLY that no edit has invalidated."
  (seq-doseq (restart (plist-get reply :restarts))
    (let ((place (1+ (aref restart 0)))
          (language (seq-find (lambda (pair) (= (aref pair 0) (aref restart 0)))
                              (plist-get reply :languages))))
      (when (< place (purview--session-unchanged-to session))
        (purview--add-restart-point
         session (purview--restart-point place (eq (aref restart 1) t) nil
                                         (and language (aref language 1))))))))

(defun purview--forget-restart-points (session beg)
  "Drop the restart points of SESSION that an edit at BEG may have invalidated."
  (while (and (purview--session-restarts session)
              (> (purview--restart-point-pos
                  (car (purview--session-restarts session)))
                 (- beg purview--context-after)))
    (pop (purview--session-restarts session))))

;;;; Pre-parsing

(defun purview--preparse-start (session place)
  "Return the restart point of SESSION to pre-parse from, to reach PLACE.
Return nil if a request about PLACE can be sent without pre-parsing."
  (let ((entry (purview--mode-entry)))
    (when (purview--needs-restart-points-p entry)
      (let* ((last (purview--restart-point-before session place))
             (pos (purview--restart-point-pos last)))
        (when (and (> (- place pos) purview--anchor-distance)
                   (purview--may-skip-from-p pos))
          (purview--restart-at-anchor session (plist-get entry :anchor) last
                                      (- place purview--context-before))
          (setq last (purview--restart-point-before session place)
                pos (purview--restart-point-pos last)))
        (and (> (- place pos) purview--max-lookback)
             last)))))

(defun purview--may-skip-from-p (pos)
  "Return non-nil if the text after the restart point at POS need not be read.
The buffer's start must be, since it may declare the language."
  (and (> pos (/ purview--max-lookback 2))
       (not (purview--has-switch-p))
       (not (seq-some #'purview--ever-matched-p
                      purview--language-switch-names))))

(defun purview--restart-at-anchor (session anchor from end)
  "Give SESSION a restart point at the last ANCHOR before END, if any.
It comes after the restart point FROM, and has its language."
  (when-let* ((beg (purview--restart-point-pos from))
              (place (save-excursion
                       (goto-char end)
                       (cond ((functionp anchor) (funcall anchor beg end))
                             (anchor (re-search-backward anchor beg t))))))
    (purview--add-restart-point
     session (purview--restart-point place nil nil
                                     (purview--restart-point-language from)))))

(defun purview--preparse-end (from)
  "Return the end of the piece to pre-parse from the restart point FROM."
  (let ((place (purview--restart-point-pos from)))
    (purview--break-before (+ place purview--max-lookback
                              (- purview--context-before))
                           (+ place (/ purview--max-lookback 2)))))

(defun purview--break-before (place limit)
  "Return the last start of a line or word from LIMIT to PLACE, else PLACE."
  (save-excursion
    (goto-char place)
    (if (or (search-backward "\n" limit t) (search-backward " " limit t))
        (match-end 0)
      place)))

(defun purview--note-preparse (session from to reply)
  "Note in SESSION the REPLY to pre-parsing FROM a restart point TO a position.
If the reply has no new restart point, the piece was all one block.  Then
add one at TO, with the start of the block as its lead."
  (let ((place (purview--restart-point-pos from)))
    (when (and reply (< to (purview--session-unchanged-to session))
               (not (seq-some (lambda (restart) (>= (aref restart 0) place))
                              (plist-get reply :restarts))))
      (purview--add-restart-point
       session
       (purview--restart-point
        to (purview--restart-point-muted from)
        (or (purview--restart-point-lead from)
            (buffer-substring-no-properties
             place (purview--break-before (+ place purview--max-lead)
                                          place)))
        (purview--restart-point-language from))))))

;;;; Stretches

(defun purview--stretch (session beg end &optional far)
  "Return the fields that carry BEG to END, with context, for SESSION.
If FAR is non-nil, include as much of the text after END as may be sent."
  (let* ((entry (purview--mode-entry))
         (known (and (purview--needs-restart-points-p entry)
                     (purview--restart-point-before session beg)))
         (too-distant (and known
                           (> (- beg (purview--restart-point-pos known))
                              (+ purview--max-lookback purview--max-range))))
         (from (if (and known (not too-distant))
                   known
                 (purview--context-restart-point beg entry)))
         (furthest (+ (purview--restart-point-pos from) purview--max-stretch))
         (to (cond ((not far) (purview--context-end end entry))
                   ((>= furthest (point-max)) (point-max))
                   (t (purview--break-before furthest end)))))
    ;; Without the restart point, nothing is known to be prose.
    (purview--stretch-fields from to too-distant)))

(defun purview--context-restart-point (beg entry)
  "Return a restart point where the context of BEG begins, given ENTRY.
In plain text that may be inside a quoted line, which its lead then shows."
  (let ((place (purview--context-start beg entry)))
    (purview--restart-point
     place nil
     (and (purview--plain-p entry)
          (save-excursion
            (goto-char place)
            (forward-line 0)
            (and (< (point) place) (looking-at-p "[ \t]*>")))
          "> "))))

(defun purview--context-start (beg markup)
  "Return where the context of BEG begins, if no restart point is used.
That is between words.  If MARKUP is non-nil, it is at the start of a
nearby paragraph or line."
  (save-excursion
    (goto-char (max (point-min) (- beg purview--context-before)))
    (let ((limit (max (point-min) (- (point) purview--max-range))))
      (cond ((bobp) (point))
            ((and markup (re-search-backward "\n[ \t]*\n" limit t))
             (match-end 0))
            ((and markup (= limit (point-min))) limit)
            ((and markup (search-backward "\n" limit t)) (match-end 0))
            (t (skip-chars-forward "^ \t\n" beg) (point))))))

(defun purview--context-end (end markup)
  "Return where the context of END ends.
That is between words.  If MARKUP is non-nil, it is after a paragraph if
one ends nearby."
  (save-excursion
    (goto-char (min (point-max) (+ end purview--context-after)))
    (unless (or (eobp)
                (and markup (re-search-forward
                             "\n[ \t]*\n" (+ (point) purview--context-before)
                             t)))
      (skip-chars-backward "^ \t\n" end))
    (point)))

(defun purview--stretch-fields (from high &optional unsure)
  "Return the fields that carry the text from the restart point FROM to HIGH.
If UNSURE is non-nil, all of it is protected."
  (let ((entry (purview--mode-entry))
        (low (purview--restart-point-pos from)))
    (list :start (1- low) :text (buffer-substring-no-properties low high)
          :syntax (plist-get entry :syntax) :layout t
          :more (< high (point-max))
          :muted (purview--restart-point-muted from)
          :lead (purview--restart-point-lead from)
          :language (purview--restart-point-language from)
          :opaque (purview--wire-spans (purview--opaque-spans entry low high))
          :protected (purview--wire-spans
                      (if unsure
                          (list (cons low high))
                        (purview--protected-spans entry low high))))))

(defun purview--wire-spans (spans)
  "Return SPANS of buffer positions as a vector of offsets from 0."
  (vconcat (mapcar (pcase-lambda (`(,beg . ,end))
                     (vector (1- beg) (1- (max beg end))))
                   spans)))

;;;; Text that the daemon skips

(defun purview--note-hidden (reply beg end &optional on-change)
  "Note which text from BEG to END the daemon skips, according to REPLY.
Call ON-CHANGE with the bounds of each part for which that has changed."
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
  "Remove the text property that notes which text the daemon skips."
  (with-silent-modifications
    (remove-list-of-text-properties (point-min) (point-max) '(purview-hidden))))

(provide 'purview-markup)
;;; purview-markup.el ends here
