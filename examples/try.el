;;; try.el --- What `make try' opens  -*- lexical-binding: t; -*-

(require 'purview)

;; The checkout's program, which make puts first, and not one that is installed.
(setq purview-program (executable-find "purview"))
(setq inhibit-startup-screen t)
(global-set-key (kbd "M-$") #'purview-correct)
(global-set-key (kbd "C-c z") #'purview-take-back)
(switch-to-buffer "Try Purview")
(text-mode)
(insert "Keep typing, and sure slips are mended behind the cursor. C-c z takes a correction back.\n"
        "Text that was already here is only marked, like this wrod. M-$ offers suggestions.\n\n")
(purview-mode)
