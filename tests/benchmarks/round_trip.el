;;; round_trip.el --- From a word's end to its verdict  -*- lexical-binding: t; -*-

;; The time runs from the key that ends a word until its verdicts are taken.
;; It is measured at the end of small and of large buffers, in each markup.

(require 'org)
(require 'purview)

(defconst bench-text
  "We walked down to the river and watched the boats go by. ")

(defconst bench-sections
  `(("a.txt" text-mode ,(concat "A heading\n\n" bench-text bench-text "\n\n"))
    ("a.org" org-mode
     ,(concat "* A heading\n" bench-text "See =code= and [[https://a.org][a link]].\n\n"
              "#+begin_src sh\nmake all\n#+end_src\n\n- " bench-text "\n\n"))
    ("a.md" text-mode
     ,(concat "# A heading\n\n" bench-text "See `code` and [a link](https://a.org).\n\n"
              "```sh\nmake all\n```\n\n- " bench-text "\n\n"))))

(defun bench-type (key)
  "Type KEY, and return the milliseconds until nothing is awaited."
  (let ((start (current-time))
        (session purview--session))
    (setq last-command-event key)
    (self-insert-command 1)
    (purview--send-next session)
    (while (or (purview--session-in-flight session) (purview--session-due session))
      (accept-process-output purview--process 0.001))
    (* 1000 (float-time (time-since start)))))

(defun bench-words (name mode section size)
  "Return the first, median and 99th percentile time of a word.
The buffer has NAME and MODE, and SIZE characters of SECTION."
  (switch-to-buffer (generate-new-buffer "bench"))
  (while (< (buffer-size) size)
    (insert section))
  (funcall mode)
  (setq buffer-file-name (expand-file-name name temporary-file-directory))
  (purview-mode)
  (set-window-start nil (point-max))
  (purview--wait #'purview--can-send-p)
  (garbage-collect)
  (let ((create-lockfiles nil)
        times)
    (dotimes (sentence 60)
      (dolist (key (string-to-list bench-text))
        (let ((time (bench-type key)))
          (when (eq key ?\s)
            (push time times))))
      (when (= (% sentence 4) 3)
        (mapc #'bench-type "\n\n")))
    (setq buffer-file-name nil)
    (kill-buffer)
    (let ((first (car (last times)))
          (sorted (sort times #'<)))
      (list first (nth (/ (length sorted) 2) sorted)
            (nth (/ (* 99 (length sorted)) 100) sorted)))))

(apply #'bench-words (append (car bench-sections) '(1000)))
(princ (format "%-18s%10s%10s%10s\n" "ms a word" "first" "median" "p99"))
(dolist (size '(10000 10000000))
  (dolist (row bench-sections)
    (princ (apply #'format "%-8s%-10s%10.1f%10.2f%10.2f\n" (car row)
                  (if (> size 10000) "10 MB" "10 kB")
                  (apply #'bench-words (append row (list size)))))))
(call-process purview-program nil nil nil "stop")
