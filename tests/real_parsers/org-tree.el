;;; org-tree.el --- What org-element makes of some texts  -*- lexical-binding: t -*-

;;; Commentary:

;; Reads a JSON array of texts, and writes for each its shape, its prose and its code.
;; The shape is a flat list that opens and closes each node, with what is not prose in it.

;;; Code:

(require 'json)
(require 'org)
(require 'org-element)

(defvar org-tree--shape)
(defvar org-tree--prose)
(defvar org-tree--code)
(defvar org-tree--titles)

(defconst org-tree--keys
  '(:key :value :label :name :type :todo-keyword :priority :tags :checkbox :language :parameters :drawer-name :tblfm))

(defun org-tree--source (node)
  "The text of NODE."
  (buffer-substring-no-properties (org-element-property :begin node) (org-element-property :end node)))

(defun org-tree--link (link)
  "The path of LINK, and whether a headline has that title."
  (let ((path (org-element-property :path link)))
    (list path (and (member (split-string (string-remove-prefix "*" path)) org-tree--titles) t))))

(defun org-tree--keys (node)
  "What a correction of prose must leave as it is in NODE itself."
  (pcase (org-element-type node)
    ('link (org-tree--link node))
    ((or 'timestamp 'planning 'clock 'table-cell) (org-tree--source node))
    (_ (mapcar (lambda (key) (org-element-property key node)) org-tree--keys))))

(defun org-tree--opaque-p (node)
  "Whether NODE was written by a program, for all that it may hold paragraphs."
  (or (org-element-property :results node)
      (equal (upcase (or (org-element-property :drawer-name node) "")) "LOGBOOK")))

(defun org-tree--walk (node)
  "Note NODE, which may be a string or a list of nodes."
  (let ((type (org-element-type node)))
    (cond
     ((stringp node) (push (substring-no-properties node) org-tree--prose))
     ((not type) (mapc #'org-tree--walk node))
     ((org-tree--opaque-p node) (push (org-tree--source node) org-tree--shape))
     ((and (eq type 'keyword) (member (org-element-property :key node) '("TITLE" "SUBTITLE" "DESCRIPTION" "CAPTION")))
      (org-tree--walk (org-element-parse-secondary-string (org-element-property :value node)
                                                          (org-element-restriction 'keyword))))
     (t
      (push (format "(%s %S" type (org-tree--keys node)) org-tree--shape)
      (when (memq type '(src-block example-block export-block fixed-width latex-environment))
        (push (org-element-property :value node) org-tree--code))
      (org-tree--walk (mapcar #'car (org-element-property :caption node)))
      (org-tree--walk (org-element-property (if (eq type 'item) :tag :title) node))
      (mapc #'org-tree--walk (org-element-contents node))
      (push ")" org-tree--shape)))))

(defun org-tree--parse (text)
  "The shape, prose and code of TEXT."
  (with-temp-buffer
    ;; A setup file would be read from the disk or fetched.
    (insert (let ((case-fold-search t)) (replace-regexp-in-string "#\\+setupfile:" "#+setup:" text t t)))
    (let ((org-inhibit-startup t)) (org-mode))
    (org-update-radio-target-regexp)
    (let* ((tree (org-element-parse-buffer))
           (org-tree--titles (org-element-map tree 'headline
                               (lambda (headline) (split-string (org-element-property :raw-value headline)))))
           org-tree--shape org-tree--prose org-tree--code)
      (mapc #'org-tree--walk (org-element-contents tree))
      (vconcat (mapcar (lambda (found) (vconcat (nreverse found)))
                       (list org-tree--shape org-tree--prose org-tree--code))))))

(defun org-tree-main ()
  "Parse the texts in the first file on the command line into the second."
  (let* ((coding-system-for-read 'utf-8-unix)
         (coding-system-for-write 'utf-8-unix)
         (texts (json-read-file (pop command-line-args-left)))
         (trees (mapcar (lambda (text) (with-demoted-errors "%S" (org-tree--parse text))) texts)))
    (with-temp-file (pop command-line-args-left)
      (insert (json-encode (vconcat trees))))))

;;; org-tree.el ends here
