import Link from 'next/link'

export default function NotFound() {
  return (
    <div className="empty">
      <h1>There is no such page</h1>
      <Link href="/">Go to the map</Link>
    </div>
  )
}
