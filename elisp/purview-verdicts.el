;;; purview-verdicts.el --- Acting on verdicts  -*- lexical-binding: t; -*-

;; SPDX-License-Identifier: MIT

;;; Commentary:

;; Every finding becomes a mark.  One that the daemon calls automatic is
;; also queued, and the queue is worked off when nothing holds it.  The
;; daemon has judged the text; what is tested here is only what the editor
;; alone knows.

;;; Code:

(require 'cl-lib)
(require 'seq)
(require 'subr-x)
(require 'purview-authors)
(require 'purview-evil)
(require 'purview-history)
(require 'purview-holds)
(require 'purview-marks)
(require 'purview-session)
(require 'purview-stale)

(defconst purview--identifier-reach 500000
  "How far from point a word is looked for before it is changed unasked.")

(defun purview--take-verdicts (session reply beg end &optional existing)
  "Act on REPLY to an event of SESSION about BEG to END.
EXISTING says that it was a region event.  A verdict counts only if no
edit has been made at or before it since."
  (let ((intact-to (purview--session-intact-to session)))
    (when (or (not reply) (< intact-to end))
      (purview--need-check session (max 1 (min beg intact-to (point-max)))
                           (min (point-max) (+ end purview--context-after))))
    (when (and (plist-get reply :hidden) (< beg intact-to))
      (purview--note-hidden reply beg (min end intact-to)))
    (seq-doseq (verdict (plist-get reply :verdicts))
      (let ((low (1+ (plist-get verdict :start)))
            (high (1+ (plist-get verdict :end))))
        (when (and (< high intact-to)
                   (purview--holds-p low high (plist-get verdict :text))
                   (not (and existing
                             (purview--being-typed-p session low high))))
          (purview--take-verdict session verdict low high))))))

(defun purview--being-typed-p (session beg end)
  "Return non-nil if the writer of SESSION is in the word from BEG to END."
  (when-let* ((at (purview--session-at session)))
    (<= beg at end)))

(defun purview--take-verdict (session verdict beg end)
  "Mark or clear BEG to END in SESSION, according to VERDICT."
  (purview--unmark beg end)
  (unless (equal (plist-get verdict :verdict) "accept")
    (when-let* ((mark (purview--mark beg end verdict)))
      (overlay-put mark 'purview-unfinished
                   (eql end (purview--session-at session)))))
  (when (eq (plist-get verdict :auto) t)
    (purview--unqueue session (lambda (start _) (= start beg)))
    (push (cons (copy-marker beg) verdict) (purview--session-queued session))))

(defun purview--unqueue (session predicate)
  "Drop each queued correction of SESSION whose bounds satisfy PREDICATE."
  (cl-callf2 seq-remove
      (pcase-lambda (`(,beg . ,verdict))
        (funcall predicate beg (+ beg (length (plist-get verdict :text)))))
      (purview--session-queued session)))

(defun purview--make-corrections (session)
  "Make the corrections that SESSION has queued, or plan to."
  (cond ((not (or (purview--session-queued session)
                  (purview--belied session))))
        ;; An edit would void the reply, which leads here again.
        ((purview--session-busy session))
        ;; The request that follows these leads here again too.
        ((purview--session-choices session))
        ((purview--note-holder session)
         (purview--put-off session #'purview--correct-after-hold))
        (t (let ((queued (seq-sort-by #'car #'<
                                      (purview--session-queued session)))
                 (purview--join-undo-step (or purview--join-undo-step
                                              (purview--join-undo-step-p))))
             (setf (purview--session-queued session) nil)
             (pcase-dolist (`(,beg . ,verdict) queued)
               (purview--make-correction session (marker-position beg) verdict)
               (set-marker beg nil)))
           (when-let* ((belied (purview--belied session)))
             (purview--evil-record #'purview--repeat-belied-take-back)
             (purview--take-back (car belied) (cdr belied) 'purview)))))

(defun purview--note-holder (session)
  "Return what is holding corrections.
Note that in SESSION, for the mode line."
  (force-mode-line-update)
  (setf (purview--session-holder session) (purview--holder)))

(defun purview--join-undo-step-p ()
  "Return non-nil if a correction must not be an undo step of its own.
That is so once the writer has left off typing for another command,
since the next undo is meant for that."
  (pcase (purview--evil-phase)
    ;; Evil itself makes one step of all that an insertion changes.
    ('inserting nil)
    ('commanding t)
    (_ (not (purview--typing-came-last-p)))))

(defun purview--belied (session)
  "Return a correction that the latest typing in SESSION has proved wrong."
  ;; After an undo or a save, nothing counts as just typed.
  (and (purview--session-unsaved-from session)
       (purview--belied-correction)))

(defun purview--correct-after-hold ()
  "Try this buffer's queued corrections again."
  (purview--make-corrections purview--own-session))

(defun purview--make-correction (session beg verdict)
  "Apply VERDICT at BEG in SESSION, if that is still safe."
  (let* ((wrong (plist-get verdict :text))
         (end (+ beg (length wrong)))
         (right (purview--first-suggestion verdict))
         (from-end (- end (point)))
         (unsaved-from (purview--session-unsaved-from session)))
    (when (and (purview--still-marked-p beg end verdict)
               (not (purview--in-use-p session beg end))
               (and unsaved-from (>= end unsaved-from))
               (not (purview--letter-p (char-after end)))
               (not (invisible-p beg))
               (purview--writable-p beg end)
               (not (and (eq (plist-get verdict :may_be_noun) t)
                         (purview--used-elsewhere-p wrong right))))
      (purview--evil-record #'purview--repeat-correction
                            (- beg (point)) wrong right)
      (purview--correct-unasked beg wrong right)
      (when (< 0 from-end (length wrong))
        (goto-char (- (+ beg (length right)) from-end))))))

(defun purview--in-use-p (session beg end)
  "Return non-nil if point is on BEG to END, and the writer may go on with that.
They will not if SESSION has them leave off at END.  Point is then
there, or on the last letter, where evil puts it."
  (and (<= beg (point) end)
       (not (and (eql end (purview--session-finished session))
                 (>= (point) (1- end))))))

(defun purview--used-elsewhere-p (word correction)
  "Return non-nil if the buffer may have WORD as an identifier.
The daemon is not sent all the code, so this goes by its having no mark.
Case is ignored, unless that is all that CORRECTION changes."
  (save-excursion
    (save-restriction
      (save-match-data
        (widen)
        (let ((limit (min (point-max) (+ (point) purview--identifier-reach)))
              (case-fold-search (not (equal (downcase word)
                                            (downcase correction))))
              found)
          (goto-char (max (point-min) (- (point) purview--identifier-reach)))
          (while (and (not found) (search-forward word limit t))
            (let ((beg (match-beginning 0)))
              (setq found (not (or (purview--in-name-p (char-before beg))
                                   (purview--in-name-p (char-after))
                                   (purview--marks beg (point))
                                   (purview--in-sentence-p beg))))))
          found)))))

(defun purview--in-sentence-p (beg)
  "Return non-nil if the word from BEG to point has plain words around it."
  (and (eq (char-before beg) ?\s)
       (purview--letter-p (char-before (1- beg)))
       (looking-at-p " [[:alpha:]]\\|[.!?][ \n]")))

(defun purview--in-name-p (char)
  "Return non-nil if CHAR can be part of an identifier."
  (or (eq char ?_) (purview--letter-p char)))

(defun purview--first-suggestion (verdict)
  "Return the best correction that VERDICT has, or nil."
  (car (purview--suggestions verdict)))

(defun purview--still-marked-p (beg end verdict)
  "Return non-nil if BEG to END has a mark that agrees with VERDICT."
  (when-let* (((purview--holds-p beg end (plist-get verdict :text)))
              (mark (car (purview--marks beg end))))
    (and (= (overlay-start mark) beg)
         (= (overlay-end mark) end)
         (equal (purview--first-suggestion (overlay-get mark 'purview))
                (purview--first-suggestion verdict)))))

(provide 'purview-verdicts)
;;; purview-verdicts.el ends here
