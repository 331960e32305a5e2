;;; try.el --- What `make try' opens  -*- lexical-binding: t; -*-

(require 'purview)

;; The checkout's program, which make puts first, and not one that is installed.
(setq purview-program (executable-find "purview"))
(setq inhibit-startup-screen t)
(global-set-key (kbd "M-o") #'purview-accept)
(global-set-key (kbd "M-$") #'purview-correct)
(global-set-key (kbd "C-c z") #'purview-take-back)
(switch-to-buffer "Try Purview")
(text-mode)
(insert "Keep typing, and clear typos are corrected behind the cursor.\n"
        "They stay underlined for a while, and C-c z takes one back.\n"
        "Other errors are only marked, like this wrod. Press M-o to correct it from here.\n"
        "Press it again for the next suggestion, or for what was typed.\n"
        "C-u M-o corrects a whole sentence, and M-$ lists all the choices.\n\n")
(purview-mode)
