/** Whether this browser may change things. The shell provides it. */
import { createContext, useContext } from 'react'

export interface Session {
  signedIn: boolean
  largestUploadBytes: number
  askForToken: () => void
  whenSignedIn: (next: () => void) => void
  signOut: () => void
}

export const SessionContext = createContext<Session | null>(null)

export const useSession = (): Session => useContext(SessionContext)!
