;;; purview-modes.el --- What is prose in a mode  -*- lexical-binding: t; -*-

;; SPDX-License-Identifier: MIT

;;; Commentary:

;; Says which markup a buffer has, so that the daemon can parse it as it
;; would a file.  Also finds the text that only Emacs knows not to be prose: a
;; program's code and strings, and whatever `purview-modes' describes.
;;
;; Such text is of two kinds.  Opaque text, such as code, is not checked.
;; Protected text, such as a string, is marked but never corrected
;; automatically.  Both are given as spans, each (BEG . END).

;;; Code:

(require 'seq)
(require 'subr-x)
(require 'purview-code)
(require 'purview-options)

(defcustom purview-modes
  '(((git-commit-mode log-edit-mode
                      "/\\(?:COMMIT_EDIT\\|MERGE_\\|TAG_EDIT\\)MSG\\'")
     :syntax commit)
    ((org-mode "\\.org\\'") :syntax org :anchor "^\\*+ ")
    (("\\.mdx\\'") :syntax mdx :anchor purview-markdown-anchor)
    ((markdown-mode markdown-ts-mode
                    "\\.\\(?:[qr]?md\\|markdown\\|mkd\\|mdown\\)\\'")
     :syntax markdown :anchor purview-markdown-anchor)
    ((texinfo-mode Texinfo-mode "\\.\\(?:texi\\|texinfo\\|txi\\)\\'")
     :syntax texinfo :anchor "^@node ")
    ((doctex-mode docTeX-mode context-mode ConTeXt-mode
                  plain-tex-mode plain-TeX-mode ams-tex-mode)
     :syntax latex :protected t)
    ((tex-mode latex-mode TeX-mode LaTeX-mode "\\.\\(?:tex\\|ltx\\)\\'")
     :syntax latex :anchor "^\\\\\\(?:chapter\\|section\\)")
    ((rst-mode "\\.\\(?:rst\\|rest\\|rst\\.txt\\)\\'")
     :syntax rst :anchor "^\n[[:alpha:]]")
    ((heex-ts-mode)
     :syntax html :anchor "^[ \t]*<\\(?:p\\|h[1-6]\\)[ >]"
     :blocks (("{\\|</?[.:][[:alpha:]]" . purview-skip-heex-code)))
    ((html-mode mhtml-mode html-ts-mode "\\.x?html?\\'")
     :syntax html :anchor "^[ \t]*<\\(?:p\\|h[1-6]\\)[ >]")
    ((adoc-mode asciidoc-mode "\\.\\(?:adoc\\|asciidoc\\)\\'")
     :syntax asciidoc :anchor "^=+ ")
    ((typst-mode typst-ts-mode "\\.typ\\'") :syntax typst :anchor "^=+ ")
    ((message-mode mail-mode "\\.eml\\'")
     :syntax mail :opaque (purview-mail-headers))
    ((prog-mode conf-mode yaml-mode yaml-ts-mode toml-ts-mode)
     :syntax code :opaque (purview-code-outside-comments))
    (("/\\(?:CMake[^/]*\\|[^/]*requirements[^/]*\\|constraints[^/]*\\)\\.txt\\'"
      "/\\(?:robots\\|runtime\\|meson_options\\|conanfile\\)\\.txt\\'"
      "/\\(?:entry_points\\|top_level\\|SOURCES\\|requires\\)\\.txt\\'")
     :protected t))
  "What is prose in each kind of buffer.  The first matching entry is used.
An entry is (KEYS . PLIST).  Each key is a major mode, a minor mode or
a regexp for the file's name.  PLIST may have:

:syntax  The daemon's name for the markup: markdown, mdx, org, latex,
         rst, html, asciidoc, typst, texinfo, mail, commit, code or plain.
:blocks  Pairs (OPEN . CLOSE) of regexps around text to skip.  In
         CLOSE, \\1 stands for the first group of OPEN.  CLOSE may be
         `dedent': the block is what is indented further.  Or it may be
         a function that moves past the block, given its start and a
         limit.  A block begins at group 9 of OPEN, if there is one.
:anchor  A regexp for lines that are never inside a block, or a function
         that is given two positions and returns such a line between
         them.  It saves parsing a large buffer from its start.
:opaque  Regexps of text to skip, and functions that take two
         positions and return such spans as (BEG . END).
:faces   Faces of text to skip.
:protected  Like :opaque, for text that is marked but never corrected
         automatically.  t stands for all of it.

In a buffer that matches no entry nothing is corrected automatically,
unless its mode is one of `purview-plain-modes'."
  :group 'purview
  :type '(alist :key-type (repeat (choice symbol regexp)) :value-type plist)
  :risky t)

(defcustom purview-plain-modes
  '(text-mode indented-text-mode paragraph-indent-text-mode outline-mode)
  "The major modes whose text is all prose.
Those derived from them are not included, since many are for markup."
  :group 'purview
  :type '(repeat symbol))

;;;; Finding the buffer's entry

(defun purview--mode-key-matches-p (key)
  "Return non-nil if this buffer matches KEY, of an entry in `purview-modes'."
  (if (stringp key)
      (when-let* ((file (buffer-file-name (buffer-base-buffer))))
        (string-match-p key file))
    (or (derived-mode-p key) (and (boundp key) (eq (symbol-value key) t)))))

(defvar-local purview--cached-entry nil
  "The entry that `purview--mode-entry' last found, as (INPUTS . ENTRY).")

(defun purview--mode-entry ()
  "Return the properties that `purview-modes' gives this buffer."
  (let ((inputs (list major-mode (buffer-file-name (buffer-base-buffer))
                      (copy-sequence local-minor-modes)
                      (copy-sequence global-minor-modes)
                      (copy-sequence purview-modes))))
    (unless (equal inputs (car purview--cached-entry))
      (let ((entry (seq-find (lambda (entry)
                               (seq-some #'purview--mode-key-matches-p
                                         (car entry)))
                             purview-modes)))
        (setq purview--cached-entry (cons inputs entry))))
    (cddr purview--cached-entry)))

;;;; Opaque and protected spans

(defconst purview--max-search 100000
  "How far to search for an anchor or the end of mail headers, in characters.")

(defconst purview--outside-blocks-spacing 2000
  "The least distance between the positions in `purview--outside-blocks'.")

(defvar-local purview--outside-blocks nil
  "Positions known to be outside the :blocks of `purview-modes', last first.
A search for blocks can begin at one of them.")

(defun purview--forget-blocks (beg)
  "Drop the positions in `purview--outside-blocks' from BEG on."
  (while (and purview--outside-blocks (<= beg (car purview--outside-blocks)))
    (pop purview--outside-blocks)))

(defun purview--last-outside-blocks (place)
  "Return the last place up to PLACE that is known to be in no block."
  (or (seq-find (lambda (known) (<= known place)) purview--outside-blocks) 1))

(defun purview--note-outside-blocks (place)
  "Note that PLACE is in no block."
  (when (> (- place (purview--last-outside-blocks place))
           purview--outside-blocks-spacing)
    (setq purview--outside-blocks
          (sort (cons place purview--outside-blocks) #'>))))

(defun purview--opaque-spans (entry beg end)
  "Return the spans between BEG and END that are opaque, according to ENTRY."
  (let ((case-fold-search t)
        (inhibit-field-text-motion t))
    (save-excursion
      (nconc (purview--block-spans entry beg end)
             (purview--face-spans (plist-get entry :faces) beg end)
             (purview--listed-spans (plist-get entry :opaque) beg end)))))

(defun purview--all-protected-p (entry)
  "Return non-nil if all text is protected in a buffer with this ENTRY."
  (if entry
      (eq (plist-get entry :protected) t)
    (not (memq major-mode purview-plain-modes))))

(defun purview--protected-spans (entry beg end)
  "Return the spans between BEG and END that are protected, according to ENTRY."
  (if (purview--all-protected-p entry)
      (list (cons beg end))
    (save-excursion
      (nconc (and (eq (plist-get entry :syntax) 'code)
                  (purview--string-spans beg end))
             (purview--listed-spans (plist-get entry :protected) beg end)))))

(defun purview--listed-spans (items beg end)
  "Return the spans that ITEMS find between BEG and END.
Each item is a regexp, or a function of the two positions."
  (mapcan (lambda (item)
            (if (stringp item)
                (purview--regexp-spans item beg end)
              (funcall item beg end)))
          items))

(defun purview--block-spans (entry beg end)
  "Return the spans of the :blocks of ENTRY that overlap BEG to END."
  (when-let* ((blocks (plist-get entry :blocks)))
    (purview--go-outside-blocks (plist-get entry :anchor) beg)
    (let ((any (mapconcat (lambda (block) (concat "\\(?:" (car block) "\\)"))
                          blocks "\\|"))
          spans)
      (let ((outside (line-beginning-position)))
        (while (and (< (point) end) (re-search-forward any end t))
          (goto-char (match-beginning 0))
          (when (<= (point) beg)
            (setq outside (line-beginning-position)))
          (let* ((block (seq-find (lambda (block) (looking-at (car block)))
                                  blocks))
                 (span (purview--skip-block block end)))
            (when (> (cdr span) beg)
              (push span spans))))
        (goto-char beg)
        (purview--note-outside-blocks
         (if (seq-some (lambda (span) (< (car span) beg)) spans)
             outside
           (line-beginning-position))))
      spans)))

(defun purview--go-outside-blocks (anchor beg)
  "Move to a position at or before BEG that is in no block.
ANCHOR is the :anchor of the buffer's entry in `purview-modes'."
  (let* ((known (purview--last-outside-blocks beg))
         (limit (max known (- beg purview--max-search))))
    (goto-char beg)
    (unless (and (stringp anchor) (re-search-backward anchor limit t))
      (goto-char (if (stringp anchor) limit known)))))

(defun purview--skip-block (block limit)
  "Move past BLOCK, whose opening has just matched, and return its span.
It ends at LIMIT at the latest."
  (let ((start (or (match-beginning 9) (point)))
        (name (match-string 1))
        (indentation (current-indentation)))
    (goto-char (max (match-end 0) (1+ (point))))
    (cond ((stringp (cdr block))
           (re-search-forward (string-replace "\\1" (regexp-quote (or name ""))
                                              (cdr block))
                              (max limit (point)) 'move))
          ((eq (cdr block) 'dedent)
           (while (and (< (point) limit)
                       (save-excursion
                         (forward-line)
                         (or (looking-at-p "[ \t]*$")
                             (> (current-indentation) indentation))))
             (end-of-line 2)))
          (t (funcall (cdr block) start (max limit (point)))))
    (cons start (point))))

(defun purview--regexp-spans (regexp beg end)
  "Return each match of REGEXP between BEG and END."
  (goto-char beg)
  (let (spans)
    (while (and (< (point) end) (re-search-forward regexp end t))
      (push (cons (match-beginning 0) (point)) spans)
      (goto-char (max (point) (1+ (match-beginning 0)))))
    spans))

(defun purview--face-spans (faces beg end)
  "Return the spans between BEG and END that have one of FACES."
  (let (spans)
    (when faces
      (font-lock-ensure beg end)
      (while (< beg end)
        (let ((face (get-text-property beg 'face))
              (next (next-single-property-change beg 'face nil end)))
          (when (seq-intersection faces (ensure-list face))
            (push (cons beg next) spans))
          (setq beg next))))
    spans))

(defun purview--string-spans (beg end)
  "Return the spans of a program's strings that overlap BEG to END.
A docstring is prose, and so is left out."
  (mapcan (lambda (piece)
            (and (eq (purview--piece-kind piece) 'string)
                 (not (purview--docstring-p piece))
                 (list (cons (max beg (purview--piece-beg piece))
                             (min end (purview--piece-end piece))))))
          (purview--code-pieces beg end)))

;;;; Functions for use in `purview-modes'

(defun purview-code-outside-comments (beg end)
  "Return the spans between BEG and END that are neither comments nor strings.
The delimiters that open a comment or a string count as code."
  (let (spans)
    (dolist (piece (purview--code-pieces beg end))
      (push (cons beg (max beg (min end (purview--piece-beg piece)))) spans)
      (setq beg (max beg (min end (purview--piece-end piece)))))
    (cons (cons beg end) spans)))

(defun purview-skip-heex-code (start limit)
  "Move past the HEEx expression or component tag at START, or else to LIMIT."
  (goto-char start)
  (let ((closer (if (eq (char-after) ?{) ?} ?>))
        (depth 0))
    (while (and (re-search-forward "[{}>]\\|=\"[^\"]*\"?" limit 'move)
                (progn (pcase (char-after (match-beginning 0))
                         (?{ (setq depth (1+ depth)))
                         (?} (setq depth (1- depth))))
                       (or (> depth 0)
                           (/= (char-after (match-beginning 0)) closer)))))))

(defun purview-markdown-anchor (beg end)
  "Return the start of a line before END that is outside any fenced block.
BEG is an earlier position that is known to be outside one."
  (goto-char beg)
  (let (opener fence)
    (while (re-search-forward "^[ \t]*\\(```+\\|~~~+\\)\\([^`\n]*\\)$" end t)
      (cond ((not fence) (setq fence (match-string 1)
                               opener (match-beginning 0)))
            ((and (string-prefix-p fence (match-string 1))
                  (string-blank-p (match-string 2)))
             (setq fence nil
                   beg (point)))))
    (goto-char (if fence opener end))
    (if (re-search-backward "\n\n[#[:alpha:]]" beg t)
        (+ (point) 2)
      (if fence opener (line-beginning-position)))))

(defun purview-mail-headers (beg _end)
  "Return the spans of a mail's headers, except for its subject.
Return nil if BEG is past the headers."
  (goto-char (point-min))
  (when-let* ((separator (or (bound-and-true-p mail-header-separator) ""))
              (body (re-search-forward (concat "^" (regexp-quote separator) "$")
                                       purview--max-search t))
              ((< beg body)))
    (goto-char (point-min))
    (if (re-search-forward "^Subject:.*" body t)
        (list (cons (point-min) (max (point-min) (1- (match-beginning 0))))
              (cons (1+ (point)) body))
      (list (cons (point-min) body)))))

(provide 'purview-modes)
;;; purview-modes.el ends here
