;;; purview-ignored.el --- What is ignored  -*- lexical-binding: t; -*-

;; SPDX-License-Identifier: MIT

;;; Commentary:

;; What the user ignores in a file is kept in a baseline of their own, in the
;; format of `purview check --baseline'.  An entry has the marked text and the
;; word to each side of it, and no position, so it outlasts edits elsewhere.
;;
;; While the file is open, overlays follow the ignored text.  They are made
;; from the entries when the mode is turned on, and the entries are made from
;; them at each save.

;;; Code:

(require 'cl-lib)
(require 'json)
(require 'seq)
(require 'subr-x)
(require 'purview-buffer)
(require 'purview-connection)
(require 'purview-marks)

;;;; Finding text by its neighbours

(defconst purview--neighbour-distance 200
  "How far from a text its neighbouring words are looked for.")

(defun purview--neighbour (position direction)
  "Return the next word from POSITION in DIRECTION, 1 or -1.  It may be empty."
  (save-excursion
    (goto-char position)
    (let ((skip (if (> direction 0) #'skip-chars-forward #'skip-chars-backward))
          (limit (+ position (* direction purview--neighbour-distance))))
      (funcall skip "^[:alnum:]" limit)
      (let ((edge (point)))
        (funcall skip "[:alnum:]" limit)
        (buffer-substring-no-properties edge (point))))))

(defun purview--entry-at (beg end)
  "Return the baseline's entry for the text from BEG to END, as a plist."
  (list :text (purview--single-spaced (buffer-substring-no-properties beg end))
        :before (purview--neighbour beg -1)
        :after (purview--neighbour end 1)))

(defun purview--spans-of (text)
  "Return each (BEG . END) where TEXT stands as whole words, however spaced."
  (let ((regexp (mapconcat #'regexp-quote (split-string text) "[ \t\n]+"))
        case-fold-search spans)
    (save-excursion
      (goto-char (point-min))
      (while (and (length> regexp 0) (re-search-forward regexp nil t))
        (unless (or (purview--splits-word-p (match-beginning 0))
                    (purview--splits-word-p (point)))
          (push (cons (match-beginning 0) (point)) spans))))
    (nreverse spans)))

(defun purview--spans-between (entry sides)
  "Return the spans of the text of ENTRY that have its words to so many SIDES."
  (seq-filter (pcase-lambda (`(,beg . ,end))
                (<= sides (seq-count #'identity
                                     (list (equal (purview--neighbour beg -1)
                                                  (plist-get entry :before))
                                           (equal (purview--neighbour end 1)
                                                  (plist-get entry :after))))))
              (purview--spans-of (plist-get entry :text))))

(defun purview--find-entry (entry)
  "Return the (BEG . END) that ENTRY is about, or nil.
Its :occurrence tells places apart that have the same neighbours.  If its
neighbours have been reworded, it is found only if that leaves no doubt."
  (let ((exact (purview--spans-between entry 2)))
    (if exact
        (or (nth (or (plist-get entry :occurrence) 0) exact) (car (last exact)))
      (let ((spans (or (purview--spans-between entry 1)
                       (purview--spans-between entry 0))))
        (and (length= spans 1) (car spans))))))

;;;; The user's baseline

(defconst purview--baseline-header "{\"purview-baseline\": 1}"
  "The first line of a baseline in the format that this Lisp knows.")

(defun purview--ignored-file ()
  "Return the file of the user's baseline."
  (file-name-concat (purview--data-home) "purview" "ignored.baseline"))

(defun purview--ignored-key ()
  "Return the path of this buffer's file as the baseline has it.
Return nil if nothing of this buffer is to be stored."
  (when-let* ((name (buffer-local-value 'buffer-file-truename
                                        (or (buffer-base-buffer)
                                            (current-buffer)))))
    (if (file-remote-p name)
        name
      (file-relative-name
       name (file-truename (file-name-directory (purview--ignored-file)))))))

(defun purview--read-json (text)
  "Return the value of the JSON TEXT, with objects as plists."
  (let ((json-object-type 'plist)
        (json-array-type 'vector)
        (json-key-type nil))
    (json-read-from-string text)))

(defun purview--baseline-lines ()
  "Return the lines of the user's baseline, without the first."
  (let ((file (purview--ignored-file)))
    (when (file-exists-p file)
      (with-temp-buffer
        (let ((coding-system-for-read 'utf-8-with-signature))
          (insert-file-contents file))
        (let ((lines (split-string (buffer-string) "[\r\n]+" t)))
          (unless (member (car lines) (list nil purview--baseline-header))
            (error "%s is not a baseline of format 1" file))
          (cdr lines))))))

(defun purview--entry-in-line (line key)
  "Return the entry in LINE, if that is about the file of KEY."
  (when-let* (((string-search (json-encode key) line))
              (entry (ignore-errors (purview--read-json line)))
              ((equal (plist-get entry :path) key))
              ((stringp (plist-get entry :text)))
              ((natnump (or (plist-get entry :occurrence) 0))))
    entry))

(defun purview--write-baseline (lines)
  "Replace the user's baseline with one that has these LINES."
  (let ((file (file-truename (purview--ignored-file)))
        (coding-system-for-write 'utf-8-unix))
    (with-file-modes #o700
      (make-directory (file-name-directory file) t))
    (rename-file (make-temp-file file nil nil
                                 (mapconcat (lambda (line) (concat line "\n"))
                                            (cons purview--baseline-header
                                                  lines)
                                            ""))
                 file t)))

(defun purview--ignored-lines (key)
  "Return a line of the baseline for each ignored text in the file of KEY."
  (mapcar (lambda (overlay)
            (let* ((span (cons (overlay-start overlay) (overlay-end overlay)))
                   (entry (purview--entry-at (car span) (cdr span)))
                   (index (seq-position (purview--spans-between entry 2) span))
                   (json-encoding-pretty-print nil))
              (purview-msgpack-unicode
               (json-encode `(:path ,key ,@entry :occurrence ,(or index 0))))))
          (purview--ignored-overlays (point-min) (point-max))))

(defun purview--store-ignored ()
  "Store what is ignored in this buffer, in place of what was before.
Nothing is stored of encrypted text."
  (with-demoted-errors "Purview cannot store what is ignored: %S"
    (when-let* ((key (purview--ignored-key)))
      (save-restriction
        (widen)
        (let* ((old (purview--baseline-lines))
               (others (seq-remove (lambda (line)
                                     (purview--entry-in-line line key))
                                   old))
               (own (unless (purview--encrypted-p)
                      (purview--ignored-lines key)))
               (new (sort (append own others nil) #'string<)))
          (unless (equal new old)
            (purview--write-baseline new)))))))

(defun purview--restore-ignored ()
  "Ignore again what was ignored in this buffer's file."
  (with-demoted-errors "Purview cannot read what is ignored: %S"
    (when-let* ((lines (and (buffer-file-name (buffer-base-buffer))
                            (purview--baseline-lines)))
                (key (purview--ignored-key)))
      (save-match-data
        (save-restriction
          (widen)
          (dolist (line lines)
            (when-let* ((entry (purview--entry-in-line line key))
                        (span (purview--find-entry entry))
                        ((not (purview--ignored-p (car span) (cdr span)))))
              (purview--ignore (car span) (cdr span)))))))))

(defun purview--ignore-for-good (beg end)
  "Unmark BEG to END, and leave it so, also when the file is next opened."
  (purview--ignore beg end)
  (purview--unmark beg end)
  (purview--store-ignored))

(provide 'purview-ignored)
;;; purview-ignored.el ends here
