;;; purview-code.el --- Comments and strings  -*- lexical-binding: t; -*-

;; SPDX-License-Identifier: MIT

;;; Commentary:

;; Finds the comments and strings in a programming mode.  Each is a piece.
;;
;; A classic mode describes them in its syntax table.  A tree-sitter mode has
;; a syntax table too, but only a rough one: that of YAML takes any "#" for a
;; comment.  So there the syntax tree decides.
;;
;; Half-typed code has errors, and the parser guesses its way past them.  It
;; may find a comment in a string that is not yet closed, or miss a comment
;; that is not yet closed.  Then the syntax table gives a second opinion, and
;; what remains in doubt counts as a string, so that it is only marked.

;;; Code:

(require 'cl-lib)
(require 'seq)
(require 'subr-x)

(declare-function treesit-node-check "treesit.c")
(declare-function treesit-node-descendant-for-range "treesit.c")
(declare-function treesit-node-end "treesit.c")
(declare-function treesit-node-start "treesit.c")
(declare-function treesit-node-type "treesit.c")
(declare-function treesit-parser-buffer "treesit.c")
(declare-function treesit-parser-language "treesit.c")
(declare-function treesit-parser-list "treesit.c")
(declare-function treesit-parser-root-node "treesit.c")
(declare-function treesit-query-capture "treesit.c")
(declare-function treesit-query-compile "treesit.c")

(cl-defstruct (purview--piece (:constructor purview--piece (kind start beg end))
                              (:copier nil))
  "A comment or a string, as KIND says: `comment' or `string'.
Its opening delimiter is at START, and its text is from BEG to END."
  kind start beg end)

(defmacro purview--in-parsed-buffer (&rest body)
  "Run BODY in the widened buffer of the main parser, or else in this one.
A parser sees only the accessible part of its own buffer."
  (declare (indent 0) (debug t))
  `(with-current-buffer (if-let* (((purview--tree-mode-p))
                                  (parser (purview--main-parser)))
                            (treesit-parser-buffer parser)
                          (current-buffer))
     (save-excursion
       (save-restriction
         (widen)
         ,@body))))

(defun purview--code-pieces (beg end)
  "Return the comments and strings that overlap BEG to END, in order."
  (save-excursion
    (if (not (purview--tree-mode-p))
        (purview--table-pieces beg end)
      (if-let* ((parser (purview--main-parser)))
          (purview--in-parsed-buffer (purview--tree-pieces parser beg end))
        ;; The grammar is not installed.
        (mapcar #'purview--doubt (purview--table-pieces beg end))))))

(defun purview--doubt (piece)
  "Make PIECE count as a string, and return it."
  (setf (purview--piece-kind piece) 'string)
  piece)

(defun purview--past-delimiters (beg end)
  "Return where the text begins, past any opening delimiters from BEG to END."
  (save-excursion
    (goto-char beg)
    (skip-chars-forward ";#/*!\"'" end)
    (point)))

(declare-function python-info-docstring-p "python" (&optional syntax-ppss))

(defun purview--docstring-p (piece)
  "Return non-nil if the major mode takes the string PIECE for a docstring."
  (purview--in-parsed-buffer
    (let ((state (syntax-ppss (purview--piece-beg piece))))
      (cond ((not (nth 3 state)) nil)
            ((derived-mode-p 'python-mode 'python-base-mode)
             (goto-char (nth 8 state))
             (skip-chars-backward "rRuU\"'")
             (skip-chars-backward " \t")
             ;; The mode's own test is slow, and few strings begin a line.
             (and (bolp) (python-info-docstring-p state)))
            ((not (purview--tree-mode-p))
             (font-lock-set-defaults)
             (eq (funcall font-lock-syntactic-face-function state)
                 'font-lock-doc-face))))))

;;;; By the syntax table

(defun purview--table-pieces (beg end)
  "Return the pieces from BEG to END, according to the syntax table."
  (syntax-propertize end)
  (let ((state (save-excursion (syntax-ppss beg)))
        pieces)
    (goto-char beg)
    (while (< (point) end)
      (let ((from (point))
            (start (nth 8 state))
            (kind (if (nth 3 state) 'string 'comment)))
        (setq state (parse-partial-sexp from end nil nil state 'syntax-table))
        (when start
          (push (purview--piece kind start
                                (purview--past-delimiters from (point)) (point))
                pieces))))
    (nreverse pieces)))

;;;; By the syntax tree

(defconst purview--comment-types "comment\\'"
  "Matches the names that tree-sitter grammars give to a comment.")

(defconst purview--string-types
  '("string" "string_literal" "raw_string_literal"
    "raw_string" "ansi_c_string" "heredoc_body"                 ; Bash, Ruby
    "verbatim_string_literal" "interpolated_string_expression"  ; C#
    "quoted_argument" "bracket_argument"                        ; CMake
    "string_value"                                              ; CSS
    "double_quoted_string" "single_quoted_string" "json_string" ; Dockerfile
    "charlist" "sigil"                                          ; Elixir
    "interpreted_string_literal"                                ; Go
    "template_string"                                           ; JavaScript
    "encapsed_string" "nowdoc_body"                             ; PHP
    "double_quote_scalar" "single_quote_scalar")                ; YAML
  "The names that tree-sitter grammars give to a string.")

(defconst purview--string-opener-types
  '("\"" "'" "`" "\"\"\"" "'''" "[[" "<<<" "string_start")
  "The names that tree-sitter grammars give to what opens a string.")

(defconst purview--unparsed-types '("preproc_arg")
  "The nodes whose text a grammar does not parse, such as a C macro's body.")

(defun purview--tree-mode-p ()
  "Return non-nil if the major mode is built on tree-sitter."
  (or (bound-and-true-p treesit-font-lock-settings)
      (string-suffix-p "-ts-mode" (symbol-name major-mode))))

(defun purview--main-parser ()
  "Return the tree-sitter parser of this buffer's own language, or nil."
  (and (fboundp 'treesit-parser-list)
       (or (bound-and-true-p treesit-primary-parser)
           (car (or (treesit-parser-list)
                    (treesit-parser-list (buffer-base-buffer)))))))

(defvar purview--tree-queries nil
  "The query of `purview--tree-nodes' for each language, as compiling is slow.")

(defun purview--tree-nodes (parser beg end)
  "Return the nodes of PARSER that overlap BEG to END, each as (ROLE . NODE).
ROLE is `named', or `stray' for a node that the parser could not place."
  (let ((language (treesit-parser-language parser)))
    (unless (assq language purview--tree-queries)
      (setf (alist-get language purview--tree-queries)
            (treesit-query-compile language "(_) @named (ERROR _ @stray)")))
    (treesit-query-capture (treesit-parser-root-node parser)
                           (alist-get language purview--tree-queries)
                           beg end)))

(defun purview--tree-pieces (parser beg end)
  "Return the pieces that overlap BEG to END, according to PARSER."
  (let ((root (treesit-parser-root-node parser))
        pieces in-open-string)
    (pcase-dolist (`(,role . ,node) (purview--tree-nodes parser beg end))
      (if (eq role 'stray)
          (when (member (treesit-node-type node) purview--string-opener-types)
            (setq in-open-string t))
        (when-let* ((piece (purview--node-piece node)))
          (push (if (or in-open-string (purview--in-table-string-p root piece))
                    (purview--doubt piece)
                  piece)
                pieces))))
    (purview--outermost
     (nconc (nreverse pieces) (purview--missed-comments root beg end)))))

(defun purview--node-piece (node)
  "Return the piece that NODE is, or nil."
  (let ((type (treesit-node-type node))
        (start (treesit-node-start node))
        (end (treesit-node-end node)))
    (cond ((string-match-p purview--comment-types type)
           (goto-char start)
           (skip-chars-forward "-" end)
           ;; As in a classic mode, the end of the line belongs to it.
           (purview--piece 'comment start (purview--past-delimiters (point) end)
                           (if (eq (char-after end) ?\n) (1+ end) end)))
          ((member type purview--string-types)
           (goto-char start)
           ;; The quotes may have a prefix, as in f"…" and r#"…"#.
           (re-search-forward "\\=[[:alpha:]@$~#]\\{0,3\\}[\"'`]" end t)
           (purview--piece 'string start (purview--past-delimiters (point) end)
                           end)))))

(defun purview--in-table-string-p (root piece)
  "Return non-nil if the syntax table suggests that PIECE is in a string.
Its quotes count only if the tree at ROOT has an error.  A string that the
mode's own code has found, such as a here-document, always counts."
  (when-let* ((closer (nth 3 (syntax-ppss (purview--piece-start piece)))))
    (or (eq closer t) (treesit-node-check root 'has-error))))

(defun purview--missed-comments (root beg end)
  "Return the comments from BEG to END that the tree at ROOT may have missed.
They are those that the syntax table finds in text that was not parsed."
  (mapcan (lambda (piece)
            (let* ((start (purview--piece-start piece))
                   (node (treesit-node-descendant-for-range root start
                                                            (1+ start))))
              (cond ((eq (purview--piece-kind piece) 'string) nil)
                    ((member (treesit-node-type node) purview--unparsed-types)
                     (list piece))
                    ((not (purview--misparsed-p root node)) nil)
                    ;; To a grammar this is no comment until it is closed.
                    ((progn (goto-char start) (looking-at-p "/\\*"))
                     (list piece))
                    (t (list (purview--doubt piece))))))
          (purview--table-pieces beg end)))

(defun purview--misparsed-p (root node)
  "Return non-nil if an error in the tree at ROOT may have given rise to NODE.
Then NODE is that error, or a bare token such as an operator, or nil."
  (and (treesit-node-check root 'has-error)
       (or (equal (treesit-node-type node) "ERROR")
           (not (treesit-node-check node 'named)))))

(defun purview--outermost (pieces)
  "Return PIECES in order, without those that begin inside another."
  (let ((end 0))
    (seq-filter (lambda (piece)
                  (when (>= (purview--piece-start piece) end)
                    (setq end (purview--piece-end piece))))
                (seq-sort-by #'purview--piece-start #'< pieces))))

(provide 'purview-code)
;;; purview-code.el ends here
